// The service worker that docs/deployment.md gives for static hosts.
/* global self, fetch, Headers, Response */
self.addEventListener('fetch', (event) => {
  if (event.request.mode === 'navigate') event.respondWith(isolate(event.request));
});

async function isolate(request) {
  const response = await fetch(request);
  if (response.type === 'opaqueredirect') return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'credentialless');
  return new Response(response.body, { status: response.status, headers });
}
