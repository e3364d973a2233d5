import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { FileInput, ReadOptionsInput } from '../../generated/graphql.js';
import { Field } from '../../ui/forms.js';
import { UploadForm } from './UploadForm.js';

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

/** Without a circuit's name, it asks for one. */
export function PushForm({ teamId, circuitName }: { teamId: string; circuitName?: string }): ReactNode {
  const [, navigate] = useLocation();
  const push = async (files: FileInput[], field: (name: string) => string): Promise<void> => {
    const { revision } = await mutate(PUSH, {
      input: {
        teamId,
        files,
        circuitName: circuitName ?? field('circuit'),
        branch: field('branch') || null,
        message: field('message') || null,
        options: readOptions(field, files),
        resetOptions: field('resetOptions') !== '',
        overrideEdits: field('overrideEdits') !== '',
      },
    });
    navigate(`/revisions/${revision!.id}`);
  };
  return (
    <UploadForm
      teamId={teamId}
      kinds={circuitName ? 'Only those that changed' : 'Liberty, LEF, DEF, Verilog, SDC, SPEF or a design JSON'}
      submit={circuitName ? 'Create the revision' : 'Create the circuit'}
      action={push}
      aboutFiles={(names) => <SourcedFiles names={names} />}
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
          <Field label="Values for the SDC" hint="What it reads from ::env, as one NAME=VALUE on each line.">
            <textarea name="env" rows={2} />
          </Field>
        </div>
      </details>
    </UploadForm>
  );
}

/** A browser cannot follow a `source` command, so the user says which files are meant. */
function SourcedFiles({ names }: { names: string[] }): ReactNode {
  const scripts = names.filter((name) => !NO_SCRIPT.test(name));
  if (scripts.length < 2) return null;
  return scripts.map((name) => (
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
  const [resistance, capacitance] = [field('resistance'), field('capacitance')];
  if (!resistance !== !capacitance) throw new Error("Give both the wire's resistance and its capacitance, or neither.");
  const sourced = files.map(({ name }) => name).filter((name) => field(`sourced ${name}`) !== '');
  return {
    wireRc: resistance ? { resistance: Number(resistance), capacitance: Number(capacitance) } : undefined,
    dontUse: field('dontUse').match(/\S+/g) ?? undefined,
    top: field('top') || undefined,
    env: envValues(field('env')),
    sourced: sourced.length > 0 ? sourced : undefined,
  };
}
