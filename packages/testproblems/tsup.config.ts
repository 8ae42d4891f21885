import { library } from '../../tooling/tsup/library';

export default library(['src/index.ts', 'src/published.ts']);
