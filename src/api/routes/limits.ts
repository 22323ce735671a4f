// Apart from the routes, so that the pane can read them without loading zod.

export const MOST_BATCH_ROWS = 5000;
export const MOST_REGISTER_ROWS = 5000;
export const NOTIFICATIONS_LISTED = 100;
