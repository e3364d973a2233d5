import type { ReactNode } from 'react';
import { words } from '../../ui/format.js';
import { Field } from '../../ui/forms.js';
import { draftOf, FILE_KINDS, SCENE_CHECKS, type FileKind, type SceneDraft } from './sceneDrafts.js';

interface SceneFieldsProps {
  scenes: SceneDraft[];
  onChange: (scenes: SceneDraft[]) => void;
  /** The circuit's, which stay unless the form has others. */
  earlier: SceneDraft[];
  /** Those that are chosen, and those that the circuit has. */
  fileNames: string[];
}

export function SceneFields({ scenes, onChange, earlier, fileNames }: SceneFieldsProps): ReactNode {
  const isKept = scenes.length === 0 && earlier.length > 0;
  const hint = isKept
    ? `The scenes stay as they are: ${earlier.map(({ name }) => name).join(', ')}.`
    : scenes.length === 0
      ? 'For several corners or modes, add a scene for each, or drop a scenes file above.'
      : 'What a scene leaves out comes from the files that no scene has.';
  return (
    <>
      {scenes.map((scene, at) => (
        <OneScene
          key={at}
          label={`Scene ${at + 1}`}
          scene={scene}
          fileNames={fileNames}
          onChange={(changed) => onChange(changed ? scenes.with(at, changed) : scenes.toSpliced(at, 1))}
        />
      ))}
      <div className="row">
        <button type="button" onClick={() => onChange(isKept ? earlier : [...scenes, draftOf({ name: '' })])}>
          {isKept ? 'Change the scenes' : 'Add a scene'}
        </button>
        <span className="muted">{hint}</span>
      </div>
    </>
  );
}

interface OneSceneProps {
  label: string;
  scene: SceneDraft;
  fileNames: string[];
  /** Null removes it. */
  onChange: (scene: SceneDraft | null) => void;
}

function OneScene({ label, scene, fileNames, onChange }: OneSceneProps): ReactNode {
  const set = (part: Partial<SceneDraft>): void => onChange({ ...scene, ...part });
  const wireField = (key: 'resistance' | 'capacitance', unit: string): ReactNode => (
    <Field label={`${words(key)} (${unit})`}>
      <input
        type="number"
        step="any"
        min={0}
        value={scene[key]}
        onChange={({ target }) => set({ [key]: target.value })}
      />
    </Field>
  );
  return (
    <fieldset className="scene" aria-label={label}>
      <div>
        <Field label="Name">
          <input required value={scene.name} onChange={({ target }) => set({ name: target.value })} />
        </Field>
        <button type="button" onClick={() => onChange(null)}>
          Remove the scene
        </button>
      </div>
      {(Object.keys(FILE_KINDS) as FileKind[]).map((kind) => (
        <Choices
          key={kind}
          legend={FILE_KINDS[kind].label}
          all={[...fileNames.filter((name) => FILE_KINDS[kind].pattern.test(name)), ...(scene[kind] ?? [])]}
          chosen={scene[kind] ?? []}
          labelOf={(name) => (fileNames.includes(name) ? name : <span className="bad">{name} (missing)</span>)}
          onChange={(names) => set({ [kind]: names.length > 0 ? names : null })}
        />
      ))}
      <div>
        {wireField('resistance', 'Ω/µm')}
        {wireField('capacitance', 'fF/µm')}
      </div>
      <Choices
        legend="Checks"
        all={SCENE_CHECKS}
        chosen={scene.checks}
        labelOf={words}
        onChange={(checks) => set({ checks })}
      />
    </fieldset>
  );
}

interface ChoicesProps<Choice> {
  legend: string;
  all: Choice[];
  /** In the order in which they were ticked, which is the one that SDC files run in. */
  chosen: Choice[];
  labelOf: (choice: Choice) => ReactNode;
  onChange: (chosen: Choice[]) => void;
}

function Choices<Choice extends string>({ legend, all, chosen, labelOf, onChange }: ChoicesProps<Choice>): ReactNode {
  return (
    <fieldset>
      <legend>{legend}</legend>
      {all.length === 0 && <small>No such file</small>}
      {[...new Set(all)].map((choice) => (
        <label key={choice}>
          <input
            type="checkbox"
            checked={chosen.includes(choice)}
            onChange={({ target }) =>
              onChange(target.checked ? [...chosen, choice] : chosen.filter((each) => each !== choice))
            }
          />{' '}
          {labelOf(choice)}
        </label>
      ))}
    </fieldset>
  );
}
