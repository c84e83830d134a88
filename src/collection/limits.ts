export const IMPORT_LIMITS = { recordings: 200_000, calls: 1_000_000, callSeconds: 120 } as const;
