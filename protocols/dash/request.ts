/** A GET with few headers. */
export const REQUEST_BYTES = 200;

/** The message of a request. The response is that many bytes, and nothing else. */
export type Request = {
  readonly bytes: number;
};
