// Holds a converted repository against the generated history. Two repositories that pass agree with each other.

const linesOf = (output) => output.split('\n').filter(Boolean);

function filesAt(workspace, repository, revision) {
  const entries = linesOf(workspace.git(repository, 'ls-tree', '-r', revision)).map((line) => line.split(/[ \t]/));
  return new Map(entries.map(([mode, , id, path]) => [path, mode === '100644' ? id : `${id} with mode ${mode}`]));
}

function commitsByRemark(workspace, repository) {
  const lines = linesOf(workspace.git(repository, 'log', '--branches', '--remotes', '--format=%H %s'));
  return new Map(lines.map((line) => [line.slice(41), line.slice(0, 40)]));
}

/**
 * Throws at the first difference, else gives the number of trees compared. Of a variant only a changed file is compared,
 * since the converters fork branches at different commits. With `peer`, two things that cvs-fast-export does by design
 * pass: it adds a `.gitignore`, and it has no exact tag for a class that mixes a variant with the main line.
 */
export function checkTrees(workspace, repository, expected, { peer = false } = {}) {
  const fail = (problem) => {
    throw new Error(`WRONG RESULT from ${peer ? 'cvs-fast-export' : 'git-remote-cms'}: ${problem}`);
  };
  const commits = commitsByRemark(workspace, repository);
  const byRemark = ({ remark, files }) => {
    return { name: `"${remark}"`, revision: commits.get(remark) ?? fail(`no commit says "${remark}"`), files };
  };
  const tags = expected.tags.filter(({ patched }) => !(peer && patched));
  const samples = [
    { name: 'the tip', revision: 'HEAD', files: expected.tip },
    ...expected.commits.map(byRemark),
    ...tags.map(({ name, files }) => ({ name: `tag ${name}`, revision: `refs/tags/${name}`, files })),
    ...expected.variants.map((variant) => ({ ...byRemark(variant), partial: true })),
  ];
  for (const { name, revision, files, partial } of samples) {
    const found = filesAt(workspace, repository, revision);
    if (peer) found.delete('.gitignore');
    for (const path of new Set([...Object.keys(files), ...(partial ? [] : found.keys())])) {
      const [actual, wanted] = [found.get(path) ?? 'absent', files[path] ?? 'absent'];
      if (actual !== wanted) fail(`at ${name}, ${path} is ${actual} and should be ${wanted}`);
    }
  }
  const count = Number(workspace.git(repository, 'rev-list', '--count', 'HEAD'));
  if (count !== expected.mainCommits)
    fail(`the main line has ${count} commits and should have ${expected.mainCommits}`);
  const changes = workspace.git(repository, 'status', '--porcelain');
  if (changes) fail(`the checkout differs from the tip:\n${changes.slice(0, 500)}`);
  return samples.length;
}
