export const CODE_LENGTH = 6;
export const LONGEST_NAME = 24;
/** What stands before the code in the fragment of the address in a QR code. */
export const CODE_MARK = "code=";
