import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const require = createRequire(import.meta.url);

// type-graphql and Apollo load the CommonJS build, and graphql refuses to mix two copies of itself.
const ONE_GRAPHQL = { find: /^graphql$/, replacement: require.resolve('graphql') };

// The optimizers run faster as built than through Vitest's transform, and the build is what users get.
const BUILT_SOURCE = {
  find: /^(?:\.\.\/)+src\/(?!web\/)/,
  replacement: fileURLToPath(new URL('dist/', import.meta.url)),
};

/** The tests in these folders need Postgres or the build. All other folders test the engine. */
const SERVICE_TESTS = 'test/{api,cli,endToEnd,released,runs,service,store,web}/**';

export default defineConfig(({ mode }) => ({
  resolve: { alias: mode === 'built' ? [BUILT_SOURCE, ONE_GRAPHQL] : [ONE_GRAPHQL] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: mode === 'quick' ? [SERVICE_TESTS] : [],
    globalSetup: mode === 'quick' ? [] : 'test/support/sharedServices.ts',
    server: { deps: { external: [/\/dist\//] } },
    // A guard against hangs, with room for a slow machine.
    testTimeout: 360_000,
    hookTimeout: 180_000,
    maxWorkers: '100%',
    // No test mocks a module, so the files can share the loaded, warmed-up source.
    isolate: false,
  },
}));
