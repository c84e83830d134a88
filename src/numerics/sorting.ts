/** Reorders both arrays alike, from `first` to before `end`, so that the keys before `count` are the smallest (Hoare's selection). */
export function selectSmallest(
  keys: Float64Array,
  items: Uint32Array,
  first: number,
  end: number,
  count: number,
): void {
  for (let left = first, right = end - 1; left < right;) {
    const pivot = keys[count - 1];
    let i = left;
    let j = right;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const item = items[i];
      keys[i] = keys[j];
      items[i++] = items[j];
      keys[j] = key;
      items[j--] = item;
    }
    if (j < count - 1) left = i;
    if (i > count - 1) right = j;
  }
}

/** Sorts both arrays by the keys, from `first` to before `end`. Much quicker than sorting with a comparison function. */
export function sortByKeys(keys: Float64Array, items: Uint32Array, first: number = 0, end: number = keys.length): void {
  if (end - first > 16) {
    const middle = (first + end) >> 1;
    selectSmallest(keys, items, first, end, middle);
    sortByKeys(keys, items, first, middle - 1);
    return sortByKeys(keys, items, middle, end);
  }
  for (let i = first + 1; i < end; i++) {
    const [key, item] = [keys[i], items[i]];
    let j = i;
    for (; j > first && keys[j - 1] > key; j--) {
      keys[j] = keys[j - 1];
      items[j] = items[j - 1];
    }
    keys[j] = key;
    items[j] = item;
  }
}

/** The positions of the keys, in order of rising key. */
export function rankOrder(keys: ArrayLike<number>): Uint32Array {
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  sortByKeys(new Float64Array(keys), order);
  return order;
}
