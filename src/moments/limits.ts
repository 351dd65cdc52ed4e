/** The most that an experiment may ask for. Anything larger is refused before work starts. */
export const LIMITS = {
  order: 4000,
  /** (order + 1) times the channels. The factor then takes 270 MB. */
  hankelRows: 8192,
  derivatives: 32,
  points: 2000,
  /** Inputs and outputs together. */
  channels: 32,
  records: 1000,
  /** Over all records, for each channel. */
  samples: 100_000_000,
} as const;
