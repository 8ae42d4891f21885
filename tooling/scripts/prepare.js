// npm runs this when it installs the repository from a git URL. Under pnpm, the workspace builds on request.
import { execSync } from 'node:child_process';

if (!process.env.npm_execpath?.includes('pnpm')) {
  // The settings of the npm that is installing, such as --global or --prefix, must not reach the workspace.
  const passed = ([name]) =>
    !/^npm_config_(global|prefix|local_prefix|location|force|omit|include|dry_run)/i.test(name);
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(passed)), CI: 'true' };
  for (const task of ['install --frozen-lockfile', 'run build --filter=@orthant/bundle']) {
    execSync(`npx --yes pnpm@10 ${task}`, { env, stdio: ['ignore', process.stderr, process.stderr] });
  }
}
