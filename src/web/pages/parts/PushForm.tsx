import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { FileInput, PushedFragment, ReadOptionsInput } from '../../generated/graphql.js';
import { Field } from '../../ui/forms.js';
import { draftOf, readScenesFile, sceneOf, wireRcOf, type SceneDraft } from './sceneDrafts.js';
import { SceneFields } from './SceneFields.js';
import { UploadForm } from './UploadForm.js';

graphql(`
  fragment Pushed on Revision {
    files {
      name
    }
    readOptions {
      scenes {
        ...SceneReading
      }
    }
  }
`);
const PUSH = graphql(`
  mutation Push($input: RevisionCreateInput!) {
    revisionCreate(input: $input) {
      revision {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

const NO_SCRIPT = /\.(lib|t?lef|def|v|spef|json|bench|blocks|nets|pl|yal)(\.gz)?$/i;

interface PushFormProps {
  teamId: string;
  circuitName?: string;
  head?: PushedFragment | null;
}

/** Without a circuit's name, it asks for one. */
export function PushForm({ teamId, circuitName, head }: PushFormProps): ReactNode {
  const [, navigate] = useLocation();
  const [scenes, setScenes] = useState<SceneDraft[]>([]);
  const takeScenes = async (file: File): Promise<boolean> => {
    const read = await readScenesFile(file);
    if (read) setScenes(read);
    return read !== null;
  };
  const push = async (files: FileInput[], field: (name: string) => string): Promise<void> => {
    const { revision } = await mutate(PUSH, {
      input: {
        teamId,
        files,
        circuitName: circuitName ?? field('circuit'),
        branch: field('branch') || null,
        message: field('message') || null,
        options: { ...readOptions(field, files), scenes: scenes.length > 0 ? scenes.map(sceneOf) : undefined },
        resetOptions: field('resetOptions') !== '',
        overrideEdits: field('overrideEdits') !== '',
      },
    });
    navigate(`/revisions/${revision!.id}`);
  };
  return (
    <UploadForm
      teamId={teamId}
      kinds={
        circuitName ? 'Only those that changed' : 'Liberty, LEF, DEF, Verilog, SDC, SPEF, VCD, SAIF or a design JSON'
      }
      submit={circuitName ? 'Create the revision' : 'Create the circuit'}
      action={push}
      takes={takeScenes}
      needsNoFile={Boolean(head) && scenes.length > 0}
      aboutFiles={(names) => (
        <>
          <SourcedFiles names={names} scenes={scenes} />
          <SceneFields
            scenes={scenes}
            onChange={setScenes}
            earlier={head?.readOptions.scenes?.map(draftOf) ?? []}
            fileNames={[...(head?.files.map(({ name }) => name) ?? []), ...names]}
          />
        </>
      )}
    >
      <div className="thirds">
        {circuitName ? (
          <Field label="Branch">
            <input name="branch" placeholder="main" />
          </Field>
        ) : (
          <Field label="Circuit name">
            <input name="circuit" required />
          </Field>
        )}
        <Field label="Message">
          <input name="message" placeholder="Optional" />
        </Field>
      </div>
      <details>
        <summary>How to read the files</summary>
        {circuitName && (
          <>
            <p className="muted">What you leave empty stays as in the last push.</p>
            <label>
              <input name="resetOptions" type="checkbox" /> Forget the options of earlier pushes
            </label>
            <label>
              <input name="overrideEdits" type="checkbox" /> Override edits that conflict with these files
            </label>
          </>
        )}
        <div className="thirds">
          <Field label="Wire resistance (Ω/µm)" hint="By default that of a middle layer of the LEF.">
            <input name="resistance" type="number" step="any" min={0} />
          </Field>
          <Field label="Wire capacitance (fF/µm)">
            <input name="capacitance" type="number" step="any" min={0} />
          </Field>
          <Field label="Cells not to use" hint="Globs, with spaces between them.">
            <input name="dontUse" />
          </Field>
          <Field label="Top module" hint="Of a Verilog netlist.">
            <input name="top" />
          </Field>
          <Field label="Activity scope" hint="The design's instance in a VCD or SAIF file. By default the best fit.">
            <input name="activityScope" />
          </Field>
          <Field label="Values for the SDC" hint="What it reads from ::env, as one NAME=VALUE on each line.">
            <textarea name="env" rows={2} />
          </Field>
        </div>
      </details>
    </UploadForm>
  );
}

/** A browser cannot follow a `source` command, so the user says which files are meant. */
function SourcedFiles({ names, scenes }: { names: string[]; scenes: SceneDraft[] }): ReactNode {
  const scripts = names.filter((name) => !NO_SCRIPT.test(name));
  if (scripts.length < 2) return null;
  return scripts
    .filter((name) => !scenes.some(({ sdc }) => sdc?.includes(name)))
    .map((name) => (
      <label key={name}>
        <input name={`sourced ${name}`} type="checkbox" /> {name} runs only where another SDC sources it
      </label>
    ));
}

function envValues(text: string): ReadOptionsInput['env'] {
  return text.match(/\S.*/g)?.map((line) => {
    const [, name, value] = /^(.+?)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
    if (name === undefined) throw new Error(`A value for the SDC must be NAME=VALUE, not "${line}".`);
    return { name, value };
  });
}

function readOptions(field: (name: string) => string, files: FileInput[]): ReadOptionsInput {
  const sourced = files.map(({ name }) => name).filter((name) => field(`sourced ${name}`) !== '');
  return {
    wireRc: wireRcOf(field('resistance'), field('capacitance')),
    dontUse: field('dontUse').match(/\S+/g) ?? undefined,
    top: field('top') || undefined,
    activityScope: field('activityScope') || undefined,
    env: envValues(field('env')),
    sourced: sourced.length > 0 ? sourced : undefined,
  };
}
