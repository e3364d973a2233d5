import type { ReactNode } from 'react';

export function Loading(): ReactNode {
  return (
    <p className="state loading" role="status">
      Loading…
    </p>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="state">{children}</p>;
}

export function Problem({ children, retry }: { children: ReactNode; retry?: () => void }): ReactNode {
  return (
    <p className="problem" role="alert">
      {children} {retry && <button onClick={retry}>Try again</button>}
    </p>
  );
}
