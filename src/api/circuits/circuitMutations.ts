import { ID, Resolver } from 'type-graphql';
import { archiveCircuit, createRef, deleteCircuit, deleteRef, setBaseline } from '../../service/circuits.js';
import type { Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkText, mutation } from '../core/mutation.js';
import {
  BaselineSetInput,
  CircuitArchiveInput,
  CircuitDeleteInput,
  CircuitType,
  RefCreateInput,
  RefDeleteInput,
  RefType,
} from './circuitTypes.js';
import { checkSameCircuit } from './ofCircuit.js';

const circuitPayload = { circuit: optional(() => CircuitType, 'The circuit.') };

@Resolver()
export class CircuitMutations {
  @mutation('Hides a circuit, or brings it back. Nothing is lost.', CircuitArchiveInput, circuitPayload)
  async circuitArchive({ circuitId, archived }: CircuitArchiveInput, { access, database }: Context): Promise<object> {
    return { circuit: await archiveCircuit(database, await access.actorOn('circuit', circuitId, 'EDITOR'), archived) };
  }

  @mutation('Deletes a circuit with its revisions, runs, solutions and files, for good.', CircuitDeleteInput, {
    deletedId: optional(() => ID, "The circuit's id."),
  })
  async circuitDelete({ circuitId }: CircuitDeleteInput, { access, database }: Context): Promise<object> {
    await deleteCircuit(database, await access.need('circuit', circuitId, 'ADMIN'), access.viewer.id);
    return { deletedId: circuitId };
  }

  @mutation("Pins the solution that a circuit's others are judged against.", BaselineSetInput, circuitPayload)
  async baselineSet(
    { circuitId, solutionId = null }: BaselineSetInput,
    { access, database }: Context,
  ): Promise<object> {
    const actor = await access.actorOn('circuit', circuitId, 'EDITOR');
    if (solutionId !== null)
      checkSameCircuit(await access.need('solution', solutionId, 'EDITOR'), circuitId, 'solutionId');
    await setBaseline(database, actor, solutionId);
    return { circuit: await access.circuitOf(actor) };
  }

  @mutation('Names a revision with a branch or a tag.', RefCreateInput, {
    ref: optional(() => RefType, 'The branch or tag.'),
  })
  async refCreate({ revisionId, name, kind }: RefCreateInput, { access, database }: Context): Promise<object> {
    const actor = await access.actorOn('revision', revisionId, 'EDITOR');
    const ref = { name: checkText(name, 'name'), kind, revisionId };
    await createRef(database, actor, ref);
    return { ref };
  }

  @mutation('Deletes a branch or a tag.', RefDeleteInput, circuitPayload)
  async refDelete({ circuitId, name }: RefDeleteInput, { access, database }: Context): Promise<object> {
    await deleteRef(database, await access.actorOn('circuit', circuitId, 'EDITOR'), name);
    return { circuit: await access.circuitOf({ circuitId }) };
  }
}
