import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import { daysFromNow } from '../../store/tokens.js';
import { SESSION_DAYS } from '../accounts/accountResolver.js';
import { buildApiSchema } from '../buildApiSchema.js';
import { checkOperation } from '../core/checkOperation.js';
import type { Context } from '../core/context.js';
import { API_LIMITS } from '../core/limits.js';
import { maskError } from '../core/maskError.js';
import { Gate, SESSION_COOKIE } from './gate.js';
import express, { type RequestHandler } from 'express';

type HttpContext = Context & { requestId: string };

/** GraphQL over HTTP. */
export async function graphqlRoute(
  gate: Gate,
  isSecure: boolean,
): Promise<{ handlers: RequestHandler[]; stop(): Promise<void> }> {
  const schema = buildApiSchema();
  const checks: ApolloServerPlugin<HttpContext> = {
    requestDidStart: async () => ({
      async didResolveOperation({ document, request: { operationName, variables }, contextValue }) {
        checkOperation(schema, { document, operationName, variables }, contextValue);
      },
      async didEncounterErrors({ errors, contextValue: { requestId } }) {
        for (const error of errors) error.extensions.requestId = requestId;
      },
    }),
  };
  const apollo = new ApolloServer<HttpContext>({
    schema,
    introspection: true,
    // The gate checks the origin instead, which lets a plain GET through.
    csrfPrevention: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    parseOptions: { maxTokens: API_LIMITS.tokens },
    formatError: ({ extensions }, error) => maskError(error, extensions?.requestId as string | undefined),
    logger: { debug: () => {}, info: () => {}, warn: () => {}, error: () => {} },
    plugins: [
      checks,
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();

  // Before the body is read, so that a refused request costs little.
  const admit: RequestHandler = async (request, response, next) => {
    const cookie = { httpOnly: true, sameSite: 'strict', secure: isSecure } as const;
    const setSession = (secret: string | null): void => {
      if (secret === null) response.clearCookie(SESSION_COOKIE, cookie);
      else response.cookie(SESSION_COOKIE, secret, { ...cookie, expires: daysFromNow(SESSION_DAYS) });
    };
    response.locals.context = await gate.admit({ ...gate.callerOf(request), setSession });
    next();
  };
  const withBody: RequestHandler = (request, _, next) => {
    request.body ??= {};
    next();
  };
  const execute = expressMiddleware(apollo, {
    context: async ({ res }) => ({ ...(res.locals.context as Context), requestId: res.get('X-Request-Id')! }),
  });
  return {
    handlers: [admit, express.json({ limit: API_LIMITS.bodyBytes }), withBody, execute],
    stop: () => apollo.stop(),
  };
}
