/** A type, by its name and its first call. */
export interface Slotted {
  readonly name: string;
  readonly firstCall: number;
}

/**
 * Gives each type a place in the palette. It keeps the place that it had, also under a new name, so that correcting one
 * type recolours no other. A new type takes the first place that is free.
 */
export function slotsFor(
  types: readonly Slotted[],
  earlier: readonly (Slotted | undefined)[],
): (Slotted | undefined)[] {
  const slots = earlier.map((old) => old && types.find(({ name }) => name === old.name));
  for (const type of types.filter((type) => !slots.includes(type))) {
    const renamed = earlier.findIndex((old, slot) => !slots[slot] && old?.firstCall === type.firstCall);
    if (renamed >= 0) slots[renamed] = type;
  }
  for (const type of types.filter((type) => !slots.includes(type))) {
    const free = slots.indexOf(undefined);
    slots[free < 0 ? slots.length : free] = type;
  }
  return slots;
}
