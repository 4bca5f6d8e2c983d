// Boxes, each as [left, top, right, bottom] in pixels of the page.

export const rectangleOf = ([left, top, right, bottom]) => ({ x: left, y: top, width: right - left, height: bottom - top });
export const viewBoxOf = (box) => Object.values(rectangleOf(box)).join(" ");

// Turns a box clockwise about the origin, as SVG's rotate does.
export function turned(box, quarters) {
  const [left, top, right, bottom] = box;
  return quarters % 4 ? turned([-bottom, left, -top, right], quarters - 1) : box;
}
