export enum Timer {
  Advertise,
  Census,
  Negotiate,
  Status,
}
