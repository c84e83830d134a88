import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type Bridge } from '../src/api/bridge.js';

const bridge: Bridge = {
  choose: (request) => ipcRenderer.invoke(CHANNELS.choose, request),
  // A File that a script made has no path, so only what the user really dropped gets through.
  dropped: (files) =>
    ipcRenderer.invoke(CHANNELS.dropped, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
  onCommand(listener) {
    ipcRenderer.on(CHANNELS.command, (_, command) => listener(command));
    void ipcRenderer.invoke(CHANNELS.ready);
  },
};

contextBridge.exposeInMainWorld('pipit', bridge);
