import { readProblem } from '@orthant/io';
import { kindTable } from '@orthant/kit';
import { useEventListener } from '@vueuse/core';
import { computed, onScopeDispose, ref, shallowRef, toRaw, watch, type ComputedRef, type Ref } from 'vue';
import type { Place } from './input';
import { fromFragment, toFragment } from './link';
import { Run } from './run';
import { choose, defaultSettings, kindOf, type Settings } from './settings';

export type Errors = Partial<Record<Place, string>>;

export interface Playground {
  readonly settings: Ref<Settings>;
  readonly runs: Ref<readonly Run[]>;
  readonly running: ComputedRef<boolean>;
  readonly errors: ComputedRef<Errors>;
  /** The last link made, and a remark on it. */
  readonly shared: Ref<{ url: string; remark: string } | undefined>;
  start(): void;
  cancel(): void;
  share(): Promise<void>;
  openProblemFile(file?: File): Promise<void>;
}

/** Longer links are cut by many programs that would carry them. */
const LONGEST_LINK = 8000;

/** What decides which inputs the form shows. Once it changes, the errors of a solve no longer have their places. */
function layoutOf({ source, problem, kind, methods }: Settings): string {
  return [source, problem, kind, ...methods.map(({ method }) => method)].join();
}

/** The state of the page, and what its buttons do. */
export function usePlayground(): Playground {
  const settings = ref(defaultSettings());
  const runs = shallowRef<readonly Run[]>([]);
  const solvedLayout = ref('');
  const formErrors = ref<Errors>({});
  const shared: Playground['shared'] = ref();
  const errors = computed(() => {
    const all = { ...formErrors.value };
    if (layoutOf(settings.value) !== solvedLayout.value) return all;
    for (const { error } of runs.value.map(({ report }) => report.value)) if (error) all[error.place] = error.message;
    return all;
  });

  function clear(): void {
    for (const run of runs.value) run.stop();
    runs.value = [];
    formErrors.value = {};
  }

  function start(): void {
    clear();
    solvedLayout.value = layoutOf(settings.value);
    const { methods, ...rest } = toRaw(settings.value);
    const plain = { ...rest, methods: methods.map(toRaw) };
    runs.value = methods.map((_, index) => new Run({ settings: plain, index }));
  }

  /** A link fills in the form. It starts nothing, since it may ask for any amount of work. */
  function followLink(): void {
    if (!location.hash.includes('=')) return;
    clear();
    try {
      settings.value = fromFragment(location.hash.slice(1));
    } catch (error) {
      formErrors.value = { link: `This link cannot be used. ${(error as Error).message}` };
    }
  }

  async function share(): Promise<void> {
    const { source, kind, files, problemFile } = settings.value;
    const url = `${location.href.split('#')[0]}#${toFragment(settings.value)}`;
    const hasFiles =
      source === 'own' && (problemFile || Object.keys(kindTable[kind].dataFields).some((name) => files[name]));
    // Only secure pages have a clipboard, and the user may refuse it.
    const copied = await navigator.clipboard?.writeText(url).then(
      () => true,
      () => false,
    );
    const remarks = [
      copied ? 'The link is on the clipboard.' : 'Copy this link.',
      hasFiles && 'It does not hold your files.',
      url.length > LONGEST_LINK && 'It is so long that some programs will cut it.',
    ];
    shared.value = { url, remark: remarks.filter(Boolean).join(' ') };
  }

  async function openProblemFile(file?: File): Promise<void> {
    clear();
    try {
      if (file) settings.value.kind = readProblem(await file.arrayBuffer(), { name: file.name }).kind;
      settings.value.problemFile = file;
    } catch (error) {
      formErrors.value = { problem: (error as Error).message };
    }
  }

  watch(settings, () => (shared.value = undefined), { deep: true });
  watch(
    () => kindTable[kindOf(settings.value)].methods,
    (catalog) => {
      if (
        settings.value.methods.some(
          ({ method, parameters }) =>
            !(method in catalog) || Object.keys(parameters).some((name) => !(name in catalog[method].parameters)),
        )
      )
        settings.value.methods = [choose('auto')];
    },
  );
  useEventListener('hashchange', followLink);
  onScopeDispose(clear);
  if (location.hash.includes('=')) followLink();
  else start();

  return {
    ...{ settings, runs, errors, shared, start, share, openProblemFile },
    running: computed(() => runs.value.some(({ running }) => running.value)),
    cancel: () => runs.value.forEach((run) => run.cancel()),
  };
}
