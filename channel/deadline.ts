/** What `work` gives, or nothing once the clock passes `deadline`. The work itself goes on. */
export function until<T>(deadline: number, work: Promise<T>): Promise<T | undefined> {
  if (deadline === Infinity) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), Math.max(0, deadline - Date.now()));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
