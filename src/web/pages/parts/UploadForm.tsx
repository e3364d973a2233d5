import { useState, type ReactNode } from 'react';
import { upload } from '../../client/upload.js';
import type { FileInput } from '../../generated/graphql.js';
import { bytes } from '../../ui/format.js';
import { Form } from '../../ui/forms.js';
import { Problem } from '../../ui/states.js';

interface UploadFormProps {
  teamId: string;
  kinds: string;
  submit: string;
  action: (files: FileInput[], field: (name: string) => string) => Promise<void>;
  /** More fields, for the files that are chosen so far. */
  aboutFiles?: (names: string[]) => ReactNode;
  /** Says whether a file only fills in the form, and is not to be uploaded. */
  takes?: (file: File) => Promise<boolean>;
  needsNoFile?: boolean;
  children: ReactNode;
}

/** Gathers dropped or chosen files, uploads them with progress, and hands them to `action`. */
export function UploadForm({
  teamId,
  kinds,
  submit,
  action,
  aboutFiles,
  takes,
  needsNoFile,
  children,
}: UploadFormProps): ReactNode {
  const [files, setFiles] = useState<File[]>([]);
  const [isOver, setOver] = useState(false);
  const [progress, setProgress] = useState<{ text: string; share?: number } | null>(null);
  const [fault, setFault] = useState('');
  const add = (more: File[]): void => {
    setFiles([...files.filter((file) => !more.some(({ name }) => name === file.name)), ...more]);
    setFault('');
    for (const file of more) {
      const drop = (): void => setFiles((all) => all.filter((other) => other !== file));
      takes?.(file).then(
        (isTaken) => isTaken && drop(),
        ({ message }: Error) => (drop(), setFault(message)),
      );
    }
  };
  const send = async (field: (name: string) => string): Promise<void> => {
    if (files.length === 0 && !needsNoFile) throw new Error('Choose the files first.');
    const total = files.reduce((sum, { size }) => sum + size, 1);
    const uploaded: FileInput[] = [];
    let done = 0;
    for (const file of files) {
      const before = done;
      uploaded.push(
        await upload(file, teamId, (sent) =>
          setProgress({ text: `Uploading ${file.name}`, share: (before + sent) / total }),
        ),
      );
      done += file.size;
    }
    setProgress({ text: 'Reading the files' });
    await action(uploaded, field);
  };
  return (
    <Form submit={submit} action={(field) => send(field).finally(() => setProgress(null))}>
      <label
        className={isOver ? 'drop over' : 'drop'}
        onDragOver={(event) => (event.preventDefault(), setOver(true))}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => (event.preventDefault(), setOver(false), add([...event.dataTransfer.files]))}
      >
        <strong>Drop files here, or choose them</strong>
        <span className="muted">{kinds}, in any order, gzipped or not</span>
        <input type="file" multiple onChange={({ target }) => (add([...target.files!]), (target.value = ''))} />
      </label>
      {fault && <Problem>{fault}</Problem>}
      {files.length > 0 && (
        <div className="row">
          {files.map((file) => (
            <button
              type="button"
              key={file.name}
              aria-label={`Remove ${file.name}`}
              onClick={() => setFiles(files.filter((other) => other !== file))}
            >
              {file.name} <small>{bytes(file.size)} ✕</small>
            </button>
          ))}
        </div>
      )}
      {aboutFiles?.(files.map(({ name }) => name))}
      {children}
      {progress && (
        <label role="status">
          {progress.text}… <progress value={progress.share} />
        </label>
      )}
    </Form>
  );
}
