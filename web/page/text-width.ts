const canvas = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

/** In pixels, in the page's typeface. Layouts need it before the text is drawn. */
export function textWidth(text: string, size: number, weight = 400): number {
  canvas.font = `${weight} ${size}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(canvas.measureText(text).width);
}
