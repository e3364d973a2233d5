/** ps. Stands for no deadline, and unlike Infinity it survives a subtraction. */
export const NO_DEADLINE = 1e9;
