import { ariane, closure, growth, timing } from './speed/engine.js';
import { scenes } from './speed/scenes.js';
import { overhead, pages, push } from './speed/server.js';
import { runBenchmarks } from './support/runBenchmarks.js';

// Each figure is a ratio of two things that are measured in this run. It needs OpenSTA, and a build.
await runBenchmarks({ timing, closure, ariane, growth, scenes, push, overhead, pages });
