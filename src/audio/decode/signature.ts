import { open } from 'node:fs/promises';

/** How files of sound or film begin. Pictures share the `ftyp` box, under brands of their own. */
const SIGNATURE =
  // eslint-disable-next-line no-control-regex -- these are bytes
  /^((RIFF|RIFX|RF64|BW64)....(WAVE|AVI )|FORM....AIF[FC]|riff\x2e\x91|fLaC|OggS|ID3[\x02-\x04]|caff\0|wvpk|MAC [^ -~]|TTA1|MPCK|MP\+|ajkg|\.snd|#!AMR|NIST_1A|Creative Voice|\x64\xa3[\x01-\x04]\0|\x1a\x45\xdf\xa3|\x30\x26\xb2\x75|\0\0\x01\xba|\xff[\xf1\xf3\xf9\xfa\xfb]|....ftyp(?!hei|hev|mif1|msf1|avi[fs]|crx )|G[\0\x40].{186}G.{187}G)/s;
const HEAD_BYTES = 400;

/** Whether a file begins as a recording does, whatever its name. */
export async function beginsAsRecording(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return SIGNATURE.test(buffer.toString('latin1', 0, bytesRead));
  } finally {
    await file.close();
  }
}
