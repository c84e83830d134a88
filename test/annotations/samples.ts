import { strToU8, zipSync } from 'fflate';

export const CSV = `file,start_s,end_s,low_hz,high_hz,label,bird,mass_g
Müller.wav,1.25,1.5,1602,8000.5,chip,Zoë,21.5
dawn.wav,1234.5,1235,,,seep call,007,
`;

export const RAVEN = [
  'Selection|View|Channel|Begin Time (s)|End Time (s)|Low Freq (Hz)|High Freq (Hz)|Begin File|File Offset (s)|Peak Freq (Hz)|My notes on it',
  '1|Waveform 1|1|0.51234|0.75|2000|6000|a.wav|0.5123||chip',
  '1|Spectrogram 1|1|0.51234|0.75|2000|6000|a.wav|0.5123|4000|chip',
  '2|Waveform 1|2|61.5|62|1000|3000|b.wav|1.5||"odd',
  '2|Spectrogram 1|2|61.5|62|1000|3000|b.wav|1.5|2500|"odd',
]
  .join('\r\n')
  .replaceAll('|', '\t');

export const AUDACITY = '0,5\t1,25\tchip, loud\n\\\t2000,5\t-1,000000\n2\t3\t\n4\t4\tpoint\n';

export const TEXTGRID = `File type = "ooTextFile"
Object class = "TextGrid"
xmin = 0
xmax = 3
tiers? <exists>
size = 2
item []:
  item [1]:
    class = "IntervalTier"
    name = "song"
    xmin = 0
    xmax = 3
    intervals: size = 2
    intervals [1]:
      xmin = 0
      xmax = 1.5
      text = ""
    intervals [2]:
      xmin = 1.5
      xmax = 3
      text = "a ""big"" one"
  item [2]:
    class = "TextTier"
    name = "marks"
    xmin = 0
    xmax = 3
    points: size = 1
    points [1]:
      number = 2
      mark = "peak"
`;

export const WORKSHEET = `<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>Spring survey</t></is></c></row>
<row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="C3" t="s"><v>2</v></c><c r="D3" t="s"><v>3</v></c><c r="E3" t="s"><v>4</v></c></row>
<row r="4"><c r="A4" t="str"><v>R&amp;B.wav</v></c><c r="B4"><v>0.10000000000000001</v></c><c r="C4" s="2"><v>7.1180555555555559E-4</v></c><c r="D4"/><c r="E4" s="1"><v>44257</v></c></row>
</sheetData></worksheet>`;

export function workbook(worksheet = WORKSHEET) {
  const parts = {
    'xl/workbook.xml':
      '<workbook><sheets><sheet name="Notes" r:id="r1"/><sheet name="Calls" r:id="r2"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="r1" Target="worksheets/a.xml"/><Relationship Id="r2" Target="/xl/worksheets/b.xml"/></Relationships>',
    'xl/sharedStrings.xml': `<sst>${['file', 'start', 'end', 'label'].map((name) => `<si><t>${name}</t></si>`).join('')}<si><r><t>da</t></r><r><t>te</t></r></si></sst>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="47"/></cellXfs></styleSheet>',
    'xl/worksheets/a.xml': '<worksheet/>',
    'xl/worksheets/b.xml': worksheet,
  };
  const files = Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]));
  return Buffer.from(zipSync(files, { mtime: '2020-01-01' }));
}
