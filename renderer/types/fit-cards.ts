/** A card's picture is this much wider than high, and has its name below. */
const ASPECT = 1.45;
export const CARD = { captionHeight: 18, gap: 8, leastWidth: 62, mostWidth: 250 };

export const pictureHeight = (cardWidth: number): number => Math.floor(cardWidth / ASPECT);

/** The widest cards of which so many fit in a box. Past about 150 on a laptop they stop shrinking, and the box scrolls. */
export function cardWidth(count: number, width: number, height: number): number {
  const { captionHeight, gap, leastWidth, mostWidth } = CARD;
  for (let across = 1; ; across++) {
    const own = Math.floor((width + gap) / across - gap);
    if (own < leastWidth) return leastWidth;
    const needed = Math.ceil(count / across) * (pictureHeight(own) + captionHeight + gap) - gap;
    if (own <= mostWidth && needed <= height) return own;
  }
}
