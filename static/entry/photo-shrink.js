// Makes a camera's file small enough for one bar of signal. Only its pixels are kept.
const LONG_SIDE = 1600;
const THUMBNAIL_SIDE = 160;
const QUALITY = 0.8;

function asDataUrl(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result), onerror: () => reject(reader.error) });
    reader.readAsDataURL(file);
  });
}

// An image element turns the picture upright, and on an iPhone it reads HEIC.
async function decode(file) {
  const src = await asDataUrl(file);
  return new Promise((resolve, reject) => {
    const image = Object.assign(new Image(), { onload: () => resolve(image), onerror: reject, src });
  });
}

function drawn(source, longSide) {
  const scale = Math.min(1, longSide / Math.max(source.width, source.height));
  const [width, height] = [source.width, source.height].map((side) => Math.max(1, Math.round(side * scale)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = Object.assign(canvas.getContext("2d"), { fillStyle: "white", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, width, height); // what is transparent would be black in a JPEG
  context.drawImage(source, 0, 0, width, height);
  return canvas;
}

// Resolves to a JPEG `picture` as an ArrayBuffer, and a `thumbnail` as a data URL.
// Rejects if the browser cannot read the file as an image.
export async function shrink(file) {
  const large = drawn(await decode(file), LONG_SIDE);
  const thumbnail = drawn(large, THUMBNAIL_SIDE).toDataURL("image/jpeg", QUALITY);
  const blob = await new Promise((resolve) => large.toBlob(resolve, "image/jpeg", QUALITY));
  large.width = large.height = 0; // Safari frees a canvas late, and allows only so many
  return { picture: await blob.arrayBuffer(), thumbnail };
}
