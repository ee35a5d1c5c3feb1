// This browser's database: named values, and the outbox. An upgrade may add to it, never drop.
let opening;

function open() {
  opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("fieldapp", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("values");
      request.result.createObjectStore("outbox", { keyPath: "order", autoIncrement: true })
        .createIndex("key", "key", { unique: true });
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const database = request.result;
      database.onclose = database.onversionchange = () => {
        database.close();
        opening = undefined;
      };
      resolve(database);
    };
  }).catch((error) => {
    opening = undefined;
    throw error;
  });
  return opening;
}

export function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Run `work(table)`, which may await only this table's requests. Resolves once it is on disk. */
export async function transact(name, mode, work) {
  const transaction = (await open()).transaction(name, mode, { durability: "strict" });
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const [result] = await Promise.all([work(transaction.objectStore(name)), committed]);
  return result;
}

export function get(name) {
  return transact("values", "readonly", (table) => resultOf(table.get(name)));
}

export function put(name, value) {
  return transact("values", "readwrite", (table) => resultOf(table.put(value, name)));
}

/** Forget everything, even entries that still wait. */
export async function wipe() {
  for (const name of ["values", "outbox"]) await transact(name, "readwrite", (table) => resultOf(table.clear()));
  globalThis.document?.dispatchEvent(new CustomEvent("fa:outbox", { detail: {} }));
}
