import { Command } from 'commander';

await new Command('bench')
  .description('Reproduces the published tables, compares methods and times the solvers.')
  .parseAsync();
