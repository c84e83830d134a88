export const STYLE = `
* { box-sizing: border-box }
body { max-width: 1040px; margin: 0 auto; padding: 40px 28px 72px; background: #fff; color: #1c2321; font: 15px/1.55 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 6px; font-size: 30px; letter-spacing: -0.01em }
h2 { margin: 44px 0 10px; padding-top: 20px; border-top: 1px solid #e0ded6; font-size: 21px }
h3 { margin: 24px 0 2px; font-size: 16px }
p, li { max-width: 78ch; margin: 6px 0 }
.answer { margin: 28px 0 14px; padding: 2px 0 2px 16px; border-left: 5px solid #8a938f }
.answer.differ { border-color: #0072b2 }
.answer.cannot-tell { border-color: #e69f00 }
.answer h2 { margin: 0 0 6px; padding: 0; border: 0 }
.headlines { padding-left: 20px; font-size: 16px; font-weight: 600 }
a { color: inherit }
.in-threes { max-width: 600px }
.muted, figcaption, dt, thead th, caption { color: #59635f }
.note { padding: 8px 12px; border-radius: 6px; background: #fcf1d9; color: #6b4100 }
.synthetic { color: #7335ad; font-weight: 600 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 20px; margin: 18px 0 }
dd, figure { margin: 0 }
figcaption, caption { padding: 0 12px; font-size: 13px; text-align: left }
caption { padding: 0 8px 6px }
img { display: block; max-width: 100% }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)); gap: 18px 16px; margin: 18px 0 }
.calls { display: grid; grid-template-columns: repeat(auto-fill, 196px); gap: 6px 0; margin: 4px 0 }
audio { display: block; width: 146px; height: 28px; margin: -8px 0 0 42px }
.table { margin: 18px 0; overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 4px 8px; border-bottom: 1px solid #e0ded6; font-weight: 400; text-align: right }
td { white-space: nowrap }
thead th { vertical-align: bottom }
th:first-child { text-align: left }
summary { margin-top: 10px; cursor: pointer }
@media (max-width: 640px) { dl { display: block } dd { margin-bottom: 8px } }
@media print { audio { display: none } figure, tr { break-inside: avoid } h2, h3 { break-after: avoid } }
`;
