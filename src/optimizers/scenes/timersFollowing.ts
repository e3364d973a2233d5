import type { Design } from '../../design/design.js';
import type { Editor } from '../../design/editor.js';
import { inScene, scenesOf } from '../../design/scenes.js';
import { Timer } from '../../timing/timer.js';

/** A timer for each scene of the editor's design, which is a copy of `original`. */
export function timersFollowing(editor: Editor, original: Design, crpr: boolean): Timer[] {
  return scenesOf(editor.design).map((scene, at) => {
    const origin = inScene(original, scenesOf(original)[at]);
    const timer = new Timer(inScene(editor.design, scene), { crpr, origin, checks: scene.checks });
    editor.observe(timer);
    return timer;
  });
}
