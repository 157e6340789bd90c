// What RFC 6679 has no field for goes in an APP packet.

export const APP_NAME = 'WMFC';

export const MEDIA_GROUP = 1;

export type SenderFields = {
  /** In 65,536ths of a second; 0 until it is known. */
  readonly roundTrip: number;
};

/** Running counts that wrap at 32 bits. Most of RFC 6679's have 16, which a fast flow passes between two reports. */
export type ReceiverFields = {
  readonly arrived: number;
  readonly lost: number;
  /** Marks or losses. When counting by round trips, those within one count as one. */
  readonly signals: number;
};
