import type { Sketch } from './messages.js';

const IN_EYE_SPACE = `in vec3 position, normal;
in vec2 uv;
uniform mat4 modelViewMatrix, projectionMatrix;
out vec3 vEye, vNormal;
out vec2 vUv;

void main() {
  vec4 eye = modelViewMatrix * vec4(position, 1);
  vEye = eye.xyz;
  vNormal = mat3(modelViewMatrix) * normal;
  vUv = uv;
  gl_Position = projectionMatrix * eye;
}`;

const GLAZE = `in vec3 vEye, vNormal;
in vec2 vUv;
uniform float time;
out vec4 color;

void main() {
  vec3 n = normalize(vNormal), v = normalize(-vEye);
  vec3 light = normalize(vec3(-0.4, 0.7, 0.6));
  float wave = sin(6.2832 * (9.0 * vUv.x + 2.0 * vUv.y) + time);
  float stripe = smoothstep(-1.0, 1.0, (wave - 0.4) / fwidth(wave));
  vec3 paint = mix(vec3(0.01, 0.2, 0.3), vec3(0.95, 0.5, 0.15), stripe);

  float diffuse = 0.06 + max(dot(n, light), 0.0);
  float shine = pow(max(dot(n, normalize(light + v)), 0.0), 90.0);
  float rim = pow(1.0 - abs(dot(n, v)), 3.0);
  vec3 lit = paint * diffuse + 0.7 * shine + rim * vec3(0.1, 0.25, 0.4);
  color = vec4(sqrt(lit), 1);
}`;

const SWELL = `in vec3 position;
uniform mat4 modelViewMatrix, projectionMatrix;
uniform float time;
out vec3 vEye;
out float vHeight;

void main() {
  vec3 waves = sin(5.0 * position + time * vec3(1.0, 1.3, 0.7) + 1.0);
  vHeight = waves.x * waves.y * waves.z;
  vec4 eye = modelViewMatrix * vec4(position * (1.0 + 0.25 * vHeight), 1);
  vEye = eye.xyz;
  gl_Position = projectionMatrix * eye;
}`;

const CONTOURS = `in vec3 vEye;
in float vHeight;
out vec4 color;

void main() {
  // The surface has moved, so its normal comes from derivatives.
  vec3 n = normalize(cross(dFdx(vEye), dFdy(vEye)));
  float light = 0.35 + 0.65 * max(dot(n, vec3(-0.4, 0.6, 0.7)), 0.0);
  vec3 paint = mix(vec3(0.2, 0.25, 0.8), vec3(1.0, 0.7, 0.45), 0.5 + 0.7 * vHeight);

  float level = 7.0 * vHeight;
  float line = smoothstep(0.0, 1.2 * fwidth(level), abs(fract(level) - 0.5));
  color = vec4(paint * light * (0.55 + 0.45 * line), 1);
}`;

const FILL_THE_SCREEN = `in vec3 position;
out vec2 vPoint;

void main() {
  vPoint = position.xy;
  gl_Position = vec4(position.xy, 0, 1);
}`;

const JULIA = `in vec2 vPoint;
uniform float time;
out vec4 color;

void main() {
  vec2 c = vec2(-0.78, 0.16) + 0.025 * vec2(sin(0.4 * time), sin(0.3 * time));
  vec2 z = 1.25 * vPoint;
  float steps = 0.0;
  for (; steps < 96.0 && dot(z, z) < 64.0; steps++) {
    z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
  }
  // How far z overshot smooths the bands away.
  float t = (steps - log2(log2(max(dot(z, z), 64.0))) + 3.0) / 96.0;
  color = vec4(pow(vec3(t), vec3(1.2, 1.0, 0.5)) * vec3(1.6, 1.0, 0.7), 1);
}`;

const BLOBS = `in vec2 vPoint;
uniform float time;
out vec4 color;

// The distance to three balls that melt into one another.
float field(vec3 p) {
  float sum = 0.0;
  for (float i = 0.0; i < 3.0; i++) {
    vec3 centre = 0.52 * sin(time * vec3(0.7, 0.5, 0.6) + 2.1 * i + vec3(0, 1.6, 3));
    sum += exp(-5.0 * (distance(p, centre) - 0.42));
  }
  return -log(sum) / 5.0;
}

void main() {
  vec3 ray = normalize(vec3(vPoint, -2.4)), p = vec3(0, 0, 3.2) + 1.6 * ray;
  float gap = 1.0;
  for (int i = 0; i < 40 && gap > 0.002 && p.z > -1.5; i++) {
    gap = field(p);
    p += gap * ray;
  }
  color = vec4(vec3(0.1, 0.11, 0.17) * (1.0 + 0.5 * vPoint.y), 1);
  if (gap > 0.02) return;

  vec2 e = vec2(0.01, 0);
  vec3 n = normalize(vec3(field(p + e.xyy), field(p + e.yxy), field(p + e.yyx)) - field(p));
  vec3 sheen = 0.6 + 0.35 * cos(2.5 * dot(n, ray) + vec3(2, 3.5, 4.5));
  float shine = pow(max(dot(reflect(ray, n), vec3(-0.5, 0.7, 0.5)), 0.0), 30.0);
  color.rgb = sheen * (0.65 + 0.35 * n.y) + shine;
}`;

export const EXAMPLES: Record<string, Sketch> = {
  'Glazed ring': { mesh: 'Torus', vertex: IN_EYE_SPACE, fragment: GLAZE },
  'Swelling contours': { mesh: 'Sphere', vertex: SWELL, fragment: CONTOURS },
  'Julia set': { mesh: 'Square', vertex: FILL_THE_SCREEN, fragment: JULIA },
  'Ray marching': { mesh: 'Square', vertex: FILL_THE_SCREEN, fragment: BLOBS },
};
