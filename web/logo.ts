/** Three layers, from the base up, in a box of 18 by 18. */
export const LOGO_LAYERS = [
  { d: 'M0 13h18v4H0z', opacity: 1 },
  { d: 'M5 7h13v4H5z', opacity: 0.7 },
  { d: 'M10 1h8v4h-8z', opacity: 0.4 },
];

const outline = LOGO_LAYERS.map(({ d }) => d).join('');

export const FAVICON = `data:image/svg+xml,${encodeURIComponent(
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 18 18"><path fill="#3b7df0" d="${outline}"/></svg>`,
)}`;
