/** The promise's value, or undefined if it fails or is late. A page that shows a dialog answers nothing at all. */
export function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    void promise.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
