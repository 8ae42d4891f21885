import { solve, type Job } from './solve';

const controller: AbortController = new AbortController();

self.onmessage = ({ data }: MessageEvent<Job | 'cancel'>): void => {
  if (data === 'cancel') controller.abort();
  else void solve(data, controller.signal, (report) => self.postMessage(report));
};
