// The rows of the benchmark, and the target of each.

export const MEGABYTE = 2 ** 20;

/** With `atLeast` the ratio is the peer's figure over ours. With `atMost` it is ours over the peer's. */
export const ROWS = {
  convert: { title: 'CONVERT LIBRARY and first clone', atLeast: 5 },
  'first-clone': { title: 'first clone, empty cache', atLeast: 12 },
  'later-clone': { title: 'later clone', atMost: 2 },
  'push-fetch': { title: 'push of one file, then a fetch', atMost: 1.5 },
  show: { title: 'cms show generation', atMost: 2 },
  'empty-fetch': { title: 'fetch with nothing new', atMost: 2 },
  size: { title: 'library file', atMost: 2 },
  memory: { title: 'peak memory of any step', atMost: 1 },
  growth: { title: 'ten times the size', atMost: 13 },
  'first-push': { title: 'first push of a repository', atMost: 2 },
  'push-memory': { title: 'peak memory of that push', atMost: 1 },
};

export const PUSH_ROWS = ['first-push', 'push-memory'];

export const memoryLimit = (size) => (size === 'tenfold' ? 1024 : 512) * MEGABYTE;

/** A line of the results. `against` names the peer; without the peer's figure there is no ratio and no verdict. */
export function judge(row, { ours, peer, against, unit = 'seconds', detail }) {
  const { title, atLeast, atMost } = ROWS[row];
  const line = { row, title: detail ? `${title}: ${detail}` : title, unit, ours, peer, against, atLeast, atMost };
  if (peer === undefined) return line;
  const ratio = atLeast ? peer / ours : ours / peer;
  return { ...line, ratio, met: atLeast ? ratio >= atLeast : ratio <= atMost };
}

/** The line for two timed steps. */
export function judgeTimes(row, ours, peer, detail) {
  return judge(row, { ours: ours.seconds, peer: peer?.seconds, against: peer?.label, detail });
}
