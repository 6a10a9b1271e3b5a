/** Called as a step goes on, the last time with `done` equal to `total`. */
export type OnProgress = (title: string, done: number, total: number) => void;

/** Gives a function to call after each of `total` items. */
export function counter(onProgress: OnProgress | undefined, title: string, total: number): () => void {
  let done = 0;
  return () => {
    if (++done === total || (done % 32 === 0 && done < total)) onProgress?.(title, done, total);
  };
}
