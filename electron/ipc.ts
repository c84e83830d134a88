import { ipcMain, type BrowserWindow } from 'electron';
import { z } from 'zod';
import type { Access } from '../src/api/access.js';
import { CHANNELS } from '../src/api/bridge.js';
import { PURPOSES } from '../src/api/choices.js';
import { choose } from './dialogs.js';
import { PAGE } from './window.js';

const choiceRequest = z.object({
  purpose: z.enum(PURPOSES),
  folder: z.string().optional(),
  name: z.string().optional(),
});

/** Answers the preload. Messages from anything but Pipit's own page, in this window's top frame, are refused. */
export function answerPage(window: BrowserWindow, access: Access, onReady: () => void): void {
  function handle(channel: string, answer: (payload: unknown) => unknown): void {
    ipcMain.handle(channel, ({ senderFrame }, payload) => {
      if (senderFrame !== window.webContents.mainFrame || !senderFrame.url.startsWith(PAGE))
        throw new Error("Only Pipit's own page may ask this.");
      return answer(payload);
    });
  }
  handle(CHANNELS.choose, (request) => choose(window, access, choiceRequest.parse(request)));
  handle(CHANNELS.dropped, (paths) =>
    z
      .array(z.string())
      .parse(paths)
      .map((path) => access.grant(path, 'read')),
  );
  handle(CHANNELS.ready, onReady);
}
