// A task is a command's work without its flags, files and terminal. It needs nothing of Node, so the playground runs it too.

/** Says how far the work is; cheap to call often. */
export type ShowProgress = (text: string) => void;
