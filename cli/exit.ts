export const Exit = { failed: 1, badInput: 2, unexpected: 3 } as const;
