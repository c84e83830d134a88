import { resolve } from 'node:path';
import { HTTPException } from 'hono/http-exception';

export type Right = 'read' | 'write';

/** The paths that the user chose in a dialog, dropped, or named on the command line. Routes accept no others. */
export class Access {
  private readonly granted = { read: new Set<string>(), write: new Set<string>() };

  grant(path: string, right: Right): string {
    this.granted[right].add(resolve(path));
    return resolve(path);
  }

  require(path: string, right: Right): string {
    if (this.granted[right].has(path)) return path;
    throw new HTTPException(403, { message: `${path} was not chosen in Pipit, so Pipit will not ${right} it.` });
  }
}
