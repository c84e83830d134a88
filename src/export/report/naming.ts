// The report's section on predicted names.
import type { Naming } from '../../statistics/naming/types.js';
import { markup, type Markup } from '../figures/markup.js';

const METHOD =
  'Each call’s likeness was averaged with those of its nearest calls, and its distance to a name was a soft minimum over that name’s three nearest examples. A whole song was also taken for a stranger’s where few links between nearest songs led from it to the examples. Probabilities and the limit for strangers were fitted to held-out examples. Predictions stand in columns of their own in calls.csv, and no test here uses them. A test of them would be circular.';

function confusionOf({ column, names, trust }: Naming): Markup | undefined {
  const rows = trust?.confusion.map((counts, name) => {
    const others = counts.flatMap((count, said) =>
      count > 0 && said !== name && names[said] ? `${names[said]} (${count})` : [],
    );
    return markup`<tr><th scope="row">${names[name]}</th><td>${String(counts[name])}</td><td>${String(counts[names.length])}</td><td>${others.join(', ')}</td></tr>\n`;
  });
  const head = [column, 'Named rightly', 'Given no name', 'Taken for'].map(
    (name) => markup`<th scope="col">${name}</th>`,
  );
  return (
    rows &&
    markup`<div class="table" tabindex="0"><table><caption>The known calls, when held out.</caption><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>\n`
  );
}

export const namingSections = (namings: readonly Naming[]): Markup =>
  markup`${namings.map(
    (naming) =>
      markup`<h2>Predicted ${naming.column}</h2>\n<p>${naming.summary.join(' ')}</p>\n${naming.warnings.map((text) => markup`<p class="note">${text}</p>\n`)}${confusionOf(naming)}<p class="muted">${METHOD}</p>\n`,
  )}`;
