export function licenceOfNode(): string | undefined;
export function writeCommandLine(folder: string, target: { platform: string; node: string; app: string }): void;
