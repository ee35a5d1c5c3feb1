export async function startBasemap() {}
