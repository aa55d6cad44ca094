export function preview(draft) {
  try {
    return draft.title.trim()
  } catch {
    return 'Untitled'
  }
}

export function autosave(draft, store) {
  // Nobody waits for this promise.
  store.write(draft)
}
