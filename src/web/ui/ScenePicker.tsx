import type { ReactNode } from 'react';
import { useSearchParam } from './useSearchParam.js';

/** The scene that the address names as `?scene=`; null stands for each pin's worst. */
export function useScene(): string | null {
  return useSearchParam('scene')[0] || null;
}

export function ScenePicker({ scenes }: { scenes: string[] }): ReactNode {
  const [scene, setScene] = useSearchParam('scene');
  // A name that is not among them stays on offer, so that there is a way back from its error.
  const names = [...new Set([...scenes, scene])].filter(Boolean);
  if (names.length < 2 && !scene) return null;
  return (
    <select aria-label="Scene" value={scene} onChange={({ target }) => setScene(target.value)}>
      <option value="">Worst of all scenes</option>
      {names.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}
