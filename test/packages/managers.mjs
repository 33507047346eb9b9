// The package managers, with the commands that docs/install.md gives for each. `tools` come from the npm registry.

const npm = {
  tools: [],
  add: 'npm install --loglevel=error --ignore-scripts',
  addGit: ({ url }) => `npm install --loglevel=error "${url}"`,
  exec: 'npx --no --',
}

const pnpm = { add: 'pnpm add --ignore-scripts', exec: 'pnpm exec' }

export const managers = {
  npm,
  'npm-12': {
    ...npm,
    tools: ['npm@12', 'node@24'],
    addGit: ({ url }) => `npm install --loglevel=error --allow-git=root "${url}"`,
  },
  'pnpm-10': {
    ...pnpm,
    tools: ['pnpm@10'],
    addGit: ({ url, commit }) => `pnpm add "${url}" "--allow-build=maxios@${url}#${commit}"`,
  },
  'pnpm-12': {
    ...pnpm,
    tools: ['pnpm@12'],
    addGit: ({ url }) => `pnpm add "${url}" "--allow-build=maxios@${url}"`,
  },
  'yarn-1': {
    tools: ['yarn@1'],
    // It would take a tarball of the same name from an earlier run out of its own cache.
    add: 'yarn add --silent --ignore-scripts --cache-folder .yarn-cache',
    addGit: ({ url }) => `YARN_IGNORE_ENGINES=true yarn add --silent "${url}"`,
    exec: 'yarn --silent',
  },
  'yarn-4': {
    tools: ['@yarnpkg/cli-dist@4'],
    add: 'yarn add --mode=skip-build',
    addGit: ({ url }) =>
      `yarn config set approvedGitRepositories --json '["file://**"]' && ` +
      `yarn add "maxios@${url.replace('file://', 'file://127.0.0.1')}"`,
    exec: 'yarn',
    node: 'yarn node',
  },
}
