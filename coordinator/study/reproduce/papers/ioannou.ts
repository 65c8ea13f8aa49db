/** What the two experiments of one thesis have in common. */
export const THESIS = 'Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking"';

/** Its AS 3257 is ndnSIM's without the leaves, and every link takes 10 ms. */
export const AS_3257 = { dataset: "ndnsim/3257", keep: { role: ["bb", "gw"] }, delay: "10ms", bandwidth: "unlimited" };
