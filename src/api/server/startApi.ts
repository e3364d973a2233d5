import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import helmet from 'helmet';
import { InputError } from '../../design/diagnostics.js';
import { MIB } from '../../formats/input/limits.js';
import { log } from '../../store/log.js';
import { SignInLimits } from '../accounts/signInLimits.js';
import type { Services } from '../core/context.js';
import { API_LIMITS } from '../core/limits.js';
import { Loaders } from '../core/loaders.js';
import { maskError } from '../core/maskError.js';
import { fileRoutes } from './fileRoutes.js';
import { Gate, type GateSettings } from './gate.js';
import { graphqlRoute } from './graphqlRoute.js';
import { healthRoutes, ServerMetrics } from './healthRoutes.js';
import { layoutRoute } from './layoutRoute.js';
import { pageRoutes } from './pageRoutes.js';
import { serveWebSockets } from './serveWebSockets.js';
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import type { PoolSettings } from '../../service/threads/threadPool.js';
import { openService } from '../../service/openService.js';

export interface ApiSettings extends GateSettings, PoolSettings {
  host: string;
  port: number;
}

export interface RunningApi {
  port: number;
  services: Services;
  /** With `drain`, requests that are under way may finish first. */
  stop(drain: boolean): Promise<void>;
}

const DRAIN_MS = 60_000;

export async function startApi(settings: ApiSettings): Promise<RunningApi> {
  const service = openService(settings);
  const { database } = service;
  const services: Services = { ...service, loaders: new Loaders(database), signInLimits: new SignInLimits(database) };
  const gate = new Gate(services, settings);
  const metrics = new ServerMetrics();
  const graphql = await graphqlRoute(gate, settings.publicUrl?.startsWith('https:') ?? false);
  let isDraining = false;

  const policy = { 'style-src': ["'self'"], 'font-src': ["'self'"], 'upgrade-insecure-requests': null };
  const app = express()
    .use(observe(metrics), helmet({ contentSecurityPolicy: { directives: policy }, strictTransportSecurity: false }))
    .use(
      healthRoutes(database, metrics, () => isDraining),
      fileRoutes(gate),
      layoutRoute(gate),
    )
    .get('/graphql', (request, response, next) =>
      !request.query.query && request.headers.accept?.includes('text/html') ? response.redirect('/graphiql') : next(),
    )
    .all('/graphql', ...graphql.handlers)
    .use(
      pageRoutes(),
      () => Promise.reject(new InputError('NOT_FOUND', 'There is nothing at this address')),
      answerError,
    );
  // An upload may take hours, so only silence ends a request.
  const server = createServer({ requestTimeout: 0 }, app).setTimeout(600_000);
  const release = (): Promise<unknown> => Promise.all([graphql.stop(), service.close()]);

  await once(server.listen(settings.port, settings.host), 'listening').catch(async (error: NodeJS.ErrnoException) => {
    await release();
    throw new InputError(
      'CANNOT_LISTEN',
      `Cannot listen on ${settings.host} port ${settings.port} (${error.code}); choose another with --port`,
    );
  });
  const closeSockets = serveWebSockets(server, gate, metrics);
  let stopped: Promise<void> | undefined;
  return {
    port: (server.address() as AddressInfo).port,
    services,
    stop(drain) {
      isDraining = true;
      closeSockets();
      setTimeout(() => server.closeAllConnections(), drain ? DRAIN_MS : 0).unref();
      const idle = setInterval(() => server.closeIdleConnections(), 100).unref();
      return (stopped ??= once(server.close(), 'close')
        .then(release)
        .then(() => clearInterval(idle)));
    },
  };
}

function observe(metrics: ServerMetrics): RequestHandler {
  return (request, response, next) => {
    const [requestId, start] = [randomUUID(), performance.now()];
    const route = /^\/(graphql|files|layouts|healthz|readyz|metrics)\b/.exec(request.path)?.[1] ?? 'pages';
    response.set('X-Request-Id', requestId).on('close', () => {
      const { statusCode: status } = response;
      const ms = Math.round(performance.now() - start);
      metrics.requestSeconds.observe({ route, status }, ms / 1000);
      log[status >= 400 || ms > 1000 ? 'info' : 'debug'](
        { requestId, method: request.method, route, status, ms },
        'Request',
      );
    });
    next();
  };
}

const STATUSES: Record<string, number> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  BAD_ORIGIN: 403,
  NOT_FOUND: 404,
  BODY_TOO_LARGE: 413,
  FILE_TOO_LARGE: 413,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  SERVER_BUSY: 503,
};

/** Outside GraphQL too, an error has GraphQL's shape. */
const answerError: ErrorRequestHandler = (error: Error & { status?: number }, request, response, _next) => {
  if (response.headersSent || request.socket.destroyed) return void response.destroy();
  const known =
    error.status === 413
      ? new InputError('BODY_TOO_LARGE', `A request may hold ${API_LIMITS.bodyBytes / MIB} MiB; upload files to /files`)
      : error.status === 404
        ? new InputError('NOT_FOUND', 'There is nothing at this address')
        : error.status && error.status < 500
          ? new InputError('BAD_REQUEST', 'The request is malformed, or its body is not JSON')
          : error;
  const masked = maskError(known, response.get('X-Request-Id'));
  if (!request.complete) response.set('Connection', 'close');
  response.status(STATUSES[masked.extensions?.code as string] ?? 400).json({ errors: [masked] });
};
