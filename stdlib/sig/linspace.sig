fn linspace(first, last, count) {
  assert(count >= 2, "count must be at least 2")
  return [first + (last - first)*k/(count - 1) for k in 0..count - 1]
}
