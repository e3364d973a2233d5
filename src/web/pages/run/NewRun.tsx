import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import type { BriefFragment, RunChoicesQuery } from '../../generated/graphql.js';
import { solutionTitle } from '../../ui/format.js';
import { Field, Form } from '../../ui/forms.js';
import { Card } from '../../ui/Page.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { ParameterField } from './ParameterField.js';
import { parameterValues } from './parameterValues.js';

const CHOICES = graphql(`
  query RunChoices($circuitId: ID!) {
    algorithms {
      name
      inputField
      summary
      whenToUse
      paper
      parameters {
        ...Declared
      }
    }
    circuit(id: $circuitId) {
      solutions(first: 50) {
        nodes {
          ...Brief
        }
      }
    }
  }
`);
const START_RUN = graphql(`
  mutation StartRun($input: RunStartInput!) {
    runStart(input: $input) {
      run {
        id
      }
      userErrors {
        message
      }
    }
  }
`);
const START_SWEEP = graphql(`
  mutation StartSweep($input: SweepStartInput!) {
    sweepStart(input: $input) {
      sweep {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

export function NewRun({ revisionId, circuitId }: { revisionId: string; circuitId: string }): ReactNode {
  return (
    <Query once document={CHOICES} variables={{ circuitId }}>
      {({ algorithms, circuit }) => (
        <RunForm revisionId={revisionId} algorithms={algorithms} earlier={circuit?.solutions.nodes ?? []} />
      )}
    </Query>
  );
}

function RunForm({
  revisionId,
  algorithms,
  earlier,
}: {
  revisionId: string;
  algorithms: RunChoicesQuery['algorithms'];
  earlier: BriefFragment[];
}): ReactNode {
  const [, navigate] = useLocation();
  const [mode, setMode] = useSearchParam('mode');
  const [listed, setListed] = useSearchParam('methods');
  const isSweep = mode === 'sweep';
  const known = listed.split(',').filter((name) => algorithms.some((each) => each.name === name));
  const names = (known.length > 0 ? known : ['auto']).slice(0, isSweep ? undefined : 1);
  const chosen = algorithms.filter(({ name }) => names.includes(name));
  const choose = (name: string, isOn: boolean): void =>
    setListed((!isSweep ? [name] : isOn ? [...names, name] : names.filter((other) => other !== name)).join());
  const start = async (field: (name: string) => string): Promise<void> => {
    const settings = Object.fromEntries(
      chosen.map(({ inputField, parameters }) => [
        inputField,
        parameterValues(parameters, (name) => field(`${inputField}.${name}`), isSweep),
      ]),
    );
    const request = { revisionId, fromSolutionId: field('from') || null };
    if (isSweep)
      navigate(`/sweeps/${(await mutate(START_SWEEP, { input: { ...request, grid: settings } })).sweep!.id}`);
    else navigate(`/runs/${(await mutate(START_RUN, { input: { ...request, optimizer: settings } })).run!.id}`);
  };
  return (
    <div className="methods">
      <Card title="Method">
        <fieldset aria-label="Method">
          {algorithms.map(({ name, whenToUse }) => (
            <label key={name}>
              <input
                type={isSweep ? 'checkbox' : 'radio'}
                name="method"
                value={name}
                checked={names.includes(name)}
                onChange={({ target }) => choose(name, target.checked)}
              />
              <strong>{name}</strong>
              <small>{whenToUse.replaceAll('`', '')}</small>
            </label>
          ))}
        </fieldset>
      </Card>
      <Card title="Settings">
        <Form submit={isSweep ? 'Start the sweep' : 'Start the run'} action={start}>
          <div className="thirds">
            <Field label="Kind" hint={isSweep && 'Tick several methods, and part the values to try with commas.'}>
              <select value={mode} onChange={({ target }) => setMode(target.value)}>
                <option value="">One run</option>
                <option value="sweep">A sweep</option>
              </select>
            </Field>
            <Field label="Start from" hint="An earlier solution is kept where the design has not changed.">
              <select name="from">
                <option value="">The design as it is</option>
                {earlier.map((solution) => (
                  <option key={solution.id} value={solution.id}>
                    {solutionTitle(solution)}
                  </option>
                ))}
              </select>
            </Field>
          </div>
          {chosen.map(({ name, inputField, summary, paper, parameters }) => (
            <div key={name} className="thread">
              <p>
                <strong>{name}</strong>: {summary.replaceAll('`', '')} <small>{paper}</small>
              </p>
              <div className="thirds">
                {parameters.map((parameter) => (
                  <ParameterField
                    key={parameter.name}
                    parameter={parameter}
                    prefix={`${inputField}.`}
                    isSweep={isSweep}
                  />
                ))}
              </div>
            </div>
          ))}
        </Form>
      </Card>
    </div>
  );
}
