/** The `flags` of a control packet. An announcement's `tag` is the level about to be joined. */
export const Message = { announcement: 1, presence: 2 } as const;

/** IP and UDP headers, and room for a small RTCP packet. */
export const MESSAGE_BYTES = 60;
