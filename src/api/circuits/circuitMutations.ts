import { Ctx, ID, Resolver } from 'type-graphql';
import { deleteCircuit } from '../../service/circuits.js';
import { DEFAULT_BRANCH } from '../../service/revisions/writeToBranch.js';
import { FieldError } from '../../store/fieldError.js';
import { excerpt } from '../../util/excerpt.js';
import { changeCircuit, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkText, input, mutation } from '../core/mutation.js';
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
  @mutation('Hides a circuit, or brings it back. Nothing is lost.', circuitPayload)
  async circuitArchive(
    @input(() => CircuitArchiveInput) { circuitId: id, archived }: CircuitArchiveInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.need('circuit', id, 'EDITOR');
    const activity = {
      kind: 'CIRCUIT',
      subjectId: id,
      summary: archived ? 'archived the circuit' : 'restored the circuit',
    } as const;
    return {
      circuit: await changeCircuit(context, circuit, activity, ({ prisma }) =>
        prisma.circuit.update({ where: { id }, data: { archivedAt: archived ? new Date() : null } }),
      ),
    };
  }

  @mutation('Deletes a circuit with its revisions, runs, solutions and files, for good.', {
    deletedId: optional(() => ID, "The circuit's id."),
  })
  async circuitDelete(
    @input(() => CircuitDeleteInput) { circuitId }: CircuitDeleteInput,
    @Ctx() { access, database }: Context,
  ): Promise<object> {
    await deleteCircuit(database, await access.need('circuit', circuitId, 'ADMIN'), access.viewer.id);
    return { deletedId: circuitId };
  }

  @mutation("Pins the solution that a circuit's others are judged against.", circuitPayload)
  async baselineSet(
    @input(() => BaselineSetInput) { circuitId, solutionId }: BaselineSetInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.need('circuit', circuitId, 'EDITOR');
    if (solutionId != null)
      checkSameCircuit(await context.access.need('solution', solutionId, 'EDITOR'), circuitId, 'solutionId');
    await changeCircuit(
      context,
      circuit,
      {
        kind: 'CIRCUIT',
        subjectId: solutionId ?? circuitId,
        summary: solutionId ? 'pinned a baseline' : 'unpinned the baseline',
      },
      ({ prisma }): Promise<unknown> =>
        solutionId == null
          ? prisma.baseline.deleteMany({ where: { circuitId } })
          : prisma.baseline.upsert({ where: { circuitId }, create: { circuitId, solutionId }, update: { solutionId } }),
    );
    return { circuit };
  }

  @mutation('Names a revision with a branch or a tag.', { ref: optional(() => RefType, 'The branch or tag.') })
  async refCreate(
    @input(() => RefCreateInput) { revisionId, name, kind }: RefCreateInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.circuitOf(await context.access.need('revision', revisionId, 'EDITOR'));
    const data = { circuitId: circuit.id, name: checkText(name, 'name'), kind, revisionId };
    if (await context.prisma.ref.findFirst({ where: data })) return { ref: data };
    await changeCircuit(
      context,
      circuit,
      { kind: 'CIRCUIT', subjectId: revisionId, summary: `made the ${kind.toLowerCase()} ${name}` },
      async ({ prisma }) => {
        if ((await prisma.ref.createMany({ data, skipDuplicates: true })).count === 0)
          throw new FieldError('NAME_TAKEN', `There is a branch or tag ${name} already`, ['name']);
      },
    );
    return { ref: data };
  }

  @mutation('Deletes a branch or a tag.', circuitPayload)
  async refDelete(
    @input(() => RefDeleteInput) { circuitId, name }: RefDeleteInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.need('circuit', circuitId, 'EDITOR');
    if (name === DEFAULT_BRANCH)
      throw new FieldError('BAD_VALUE', `The branch ${DEFAULT_BRANCH} cannot be deleted`, ['name']);
    await changeCircuit(
      context,
      circuit,
      { kind: 'CIRCUIT', subjectId: circuitId, summary: `deleted the branch or tag ${name}` },
      async ({ prisma }) => {
        if ((await prisma.ref.deleteMany({ where: { circuitId, name } })).count === 0)
          throw new FieldError('NOT_FOUND', `There is no branch or tag ${excerpt(name)}`, ['name']);
      },
    );
    return { circuit };
  }
}
