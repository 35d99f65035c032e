"use writeback";

export function setSize(w, size) {
  w.value.text.font.size = size;
}
