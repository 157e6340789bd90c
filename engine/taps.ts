/** What the outside wants to see of a run. None of it changes the result. */
export interface Taps {
  /** Hosts whose machines' events are observed. */
  readonly inspect?: readonly number[];
  /** Links whose deliveries are observed. */
  readonly capture?: readonly number[];
}
