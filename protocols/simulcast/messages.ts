// Stream k is multicast group k, counted from 1. Its sender reports go to that group.

export const FIRST_STREAM = 1;

/** In a sender report: how many clients share RTCP's bandwidth. A client hears no other client's reports. */
export const CENSUS = 'SIMN';
export type Census = { readonly clients: number };

/** In a client's report, the stream that it takes; from the server to one client, the stream that it is to take. */
export const STREAM_CHOICE = 'SIMS';
export type StreamChoice = { readonly stream: number };
