// What a failure to open a database means to whoever runs the server. No message shows the URL, which may hold a password.
import { InputError } from "../../core/values/problems.js";

const CHECK_URL = "Check DATABASE_URL.";
const GIVE_AUTHORITY = "Add sslrootcert=FILE to DATABASE_URL, naming the certificate of the authority that signed it.";

/** Each is matched against the error's code, a space and its message. */
const FAULTS: readonly (readonly [RegExp, string, string])[] = [
  [
    /^42501 /,
    "The PostgreSQL role may not create or change the ledger's tables.",
    "Make it the database's owner with ALTER DATABASE, and the owner of any tables already there.",
  ],
  [/^3D000 /, "PostgreSQL has no database of that name.", "Create it, or correct its name in DATABASE_URL."],
  [/^3F000 /, "The PostgreSQL role has no schema to keep its tables in.", "Make it the owner of the schema public."],
  [/^28P01 |SASL/, "PostgreSQL did not accept the role's password.", "Correct the role and password in DATABASE_URL."],
  [
    /^28000 .*(no encryption|SSL off)/,
    "PostgreSQL does not let this role in from this machine without TLS.",
    "Add sslmode=verify-full to DATABASE_URL, or allow the connection in pg_hba.conf.",
  ],
  [/^28000 /, "PostgreSQL does not let that role in.", "Create the role with LOGIN, and allow it in pg_hba.conf."],
  [/^53300 /, "PostgreSQL has no connection left.", "Raise max_connections: each server process uses up to ten."],
  [/^57P0/, "PostgreSQL is starting or stopping.", "Try again when it is up."],
  [/^25006 /, "The PostgreSQL server is read-only.", "Give the primary server in DATABASE_URL."],
  [
    /^ERR_TLS_CERT_ALTNAME/,
    "PostgreSQL's certificate is for another host name.",
    "Use the certificate's host name in DATABASE_URL.",
  ],
  [/^CERT_(HAS_EXPIRED|NOT_YET)/, "PostgreSQL's certificate is out of date.", "Renew it."],
  [/^\w*(SELF_SIGNED|UNABLE_TO_(VERIFY|GET))/, "PostgreSQL's certificate is not trusted.", GIVE_AUTHORITY],
  [/does not support SSL/, "PostgreSQL does not offer TLS.", "Turn ssl on there, or take sslmode out of DATABASE_URL."],
  [
    /^E(NOENT|ACCES) .*, open /,
    "A certificate file that DATABASE_URL names cannot be read.",
    "Check its path and permissions.",
  ],
  [
    /^ERR_INVALID_URL|URI malformed/,
    "DATABASE_URL is not a PostgreSQL address.",
    "Write it as postgres://ROLE:PASSWORD@HOST/DATABASE, with any / # ? or % in the password percent-encoded.",
  ],
  [
    /^E(CONN\w+|NOTFOUND|AI_AGAIN|TIMEDOUT|\w+UNREACH) |^E\w+ connect |[Cc]onnection (timeout|terminated)|timeout (expired|exceeded)/,
    "PostgreSQL cannot be reached.",
    "Start it, or check the host and port in DATABASE_URL.",
  ],
];

const FILE_FAULTS: readonly (readonly [RegExp, string, string])[] = [
  [
    /^SQLITE_(NOTADB|CORRUPT)/,
    "The database file is damaged, or is not a database.",
    "Restore a backup into a new folder.",
  ],
  [/^SQLITE_BUSY/, "Another program has locked the database file.", "Close that program, and try again."],
  [/^SQLITE_FULL/, "The disk is full.", "Free some space, and try again."],
  [
    /^SQLITE_|Unable to open|ConnectionFailed/,
    "The database file cannot be opened or written.",
    "Check --data and the folder's permissions.",
  ],
];

/** Any other failure is given back as it is. */
export function explainDatabaseFault(error: unknown, isPostgres: boolean): unknown {
  if (error instanceof InputError) return error;
  const { code = "", message, severity } = error as NodeJS.ErrnoException & { severity?: string };
  const known = (isPostgres ? FAULTS : FILE_FAULTS).find(([pattern]) => pattern.test(`${code} ${message}`));
  const fault = known
    ? new InputError(known[1], known[2])
    : severity && new InputError(`PostgreSQL refused: ${message}.`, CHECK_URL);
  return fault ? Object.assign(fault, { cause: error }) : error;
}

/** A lock or a statement took too long. Nothing was changed, and the same work may succeed later. */
export function isTimeout(error: unknown): boolean {
  return /^(55P03|57014|25P03)$/.test((error as { code?: string }).code ?? "");
}
