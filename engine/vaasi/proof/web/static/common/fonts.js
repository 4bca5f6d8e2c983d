// The fonts that the recognizers bring, so that their scripts show on a system that has none.

export async function loadFonts(count) {
  const faces = Array.from({ length: count }, (_, number) => new FontFace(`script-${number}`, `url(fonts/${number})`, { weight: "100 900" }));
  for (const face of faces) document.fonts.add(face);
  if (count) document.documentElement.style.setProperty("--scripts", faces.map(({ family }) => family).join());
  await Promise.allSettled(faces.map((face) => face.load())); // now, as the server may be away later
}
