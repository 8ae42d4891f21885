import { shallowRef, type ShallowRef } from 'vue';
import { filled } from './settings';
import type { Job, Report } from './solve';

/** Milliseconds that a cancelled solve gets to hand over its best point. It cannot do so inside a factorization. */
const GRACE = 1000;

/** One method at work in a worker of its own. */
export class Run {
  readonly name: string;
  readonly problemName: string;
  readonly report: ShallowRef<Report> = shallowRef({ history: [], notes: [] });
  readonly running: ShallowRef<boolean> = shallowRef(true);
  private readonly worker: Worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

  constructor(job: Job) {
    const { method, parameters } = job.settings.methods[job.index];
    this.problemName = job.settings.source === 'test' ? job.settings.problem : `your ${job.settings.kind} problem`;
    const changes = filled(parameters).map(([name, text]) => `${name}=${text.trim().slice(0, 12)}`);
    this.name = [`${job.index + 1}.`, method, ...changes].join(' ');
    this.worker.onmessage = ({ data }: MessageEvent<Report>): void => this.receive(data);
    this.worker.onerror = ({ message }: ErrorEvent): void => {
      const error = {
        place: `method ${job.index}`,
        message: `The worker failed: ${message ?? 'it could not be loaded'}.`,
      } as const;
      this.receive({ ...this.report.value, error });
    };
    this.worker.postMessage(job);
  }

  cancel(): void {
    this.worker.postMessage('cancel');
    setTimeout(() => this.stop(), GRACE);
  }

  stop(): void {
    this.worker.terminate();
    this.running.value = false;
  }

  private receive(report: Report): void {
    this.report.value = report;
    if (report.outcome || report.error) this.stop();
  }
}
