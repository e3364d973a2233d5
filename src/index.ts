// The engine as a library: read, time, optimize and write, without a server.

export type { Design } from './design/design.js';
export { formatWarning, InputError, type Warning } from './design/diagnostics.js';
export type { Edits } from './design/edits.js';
export type { AllMetrics, EndpointSlack, Metrics, SceneMetrics } from './evaluation/metrics.js';
export type { TextFile } from './formats/textFile.js';
export { exportFiles } from './evaluation/exportFiles.js';
export { diskFile } from './formats/input/diskFile.js';
export { asSourceFile, memoryFile, type SourceFile } from './formats/input/sourceFile.js';
export { readDesign } from './formats/readDesign.js';
export type { ReadOptions } from './formats/readOptions.js';
export { readScenesFile } from './formats/scenes/readScenesFile.js';
export type { SceneOptions } from './formats/scenes/sceneOptions.js';
export { generateDesign } from './generator/generateDesign.js';
export { optimize, type OptimizeRequest, type OptimizeResult, type Report } from './optimizers/optimize.js';
export { findOptimizer, OPTIMIZERS } from './optimizers/registry.js';
export { Cancelled, type Progress, type RunHooks } from './optimizers/runControl.js';
export { criticalPaths, type CriticalPath } from './timing/criticalPaths.js';
export { evaluate, type Evaluation } from './evaluation/evaluate.js';
export { measure, type Measurement } from './evaluation/measure.js';
export { powerBreakdown, type PowerBreakdown } from './evaluation/powerBreakdown.js';
export { worstPaths, type ScenePath } from './evaluation/worstPaths.js';
