/** The highest order of a model. Building one takes time in the cube of its order. */
export const MAX_MODEL_ORDER = 200;
