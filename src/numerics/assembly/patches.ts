// Connected patches of f32 cells, for src/analysis/measurements/isolate.ts.

/** Adds a cell to the patch if it is above `level`, and turns its sign so that it is not taken again. Gives the patch's end. */
function taken(cell: usize, level: f32, end: usize): usize {
  if (!(load<f32>(cell) > level)) return end;
  store<f32>(cell, -load<f32>(cell));
  store<u32>(end, <u32>cell);
  return end + 4;
}

/**
 * Writes 1 − 1/level to `shares` for each cell of a patch above `level` whose levels pass 1 by `least` in all. `levels`
 * are spoilt, and `patch` has room for as many.
 */
// prettier-ignore
export function sharesOfPatches(count: i32, bins: i32, level: f32, least: f64, levels: usize, patch: usize, shares: usize): void {
  const width = <usize>bins * 4,
    last = levels + <usize>count * 4;
  for (let first = levels; first < last; first += 4) {
    if (!v128.any_true(f32x4.gt(v128.load(first), f32x4.splat(level)))) {
      first += 12;
      continue;
    }
    let end = taken(first, level, patch),
      excess: f64 = 0;
    for (let next = patch; next < end; next += 4) {
      const cell = <usize>load<u32>(next),
        place = (cell - levels) % width;
      excess -= <f64>load<f32>(cell) + 1;
      if (cell >= levels + width) end = inline.always(taken(cell - width, level, end));
      if (cell + width < last) end = inline.always(taken(cell + width, level, end));
      if (place > 0) end = inline.always(taken(cell - 4, level, end));
      if (place + 4 < width) end = inline.always(taken(cell + 4, level, end));
    }
    if (excess >= least)
      for (let next = patch; next < end; next += 4) {
        const cell = <usize>load<u32>(next);
        store<f32>(shares + cell - levels, <f32>1 + <f32>1 / load<f32>(cell));
      }
  }
}
