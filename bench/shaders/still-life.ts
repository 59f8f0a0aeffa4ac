// A long fragment shader of the usual kind, for timing the compiler: marched shapes under physically based lights.
import type { JobShader } from '../job.js';
import { fragmentProgram } from './programs.js';

/** Each `exposure` gives other code, so that no cache of compiled modules can answer for the compiler. */
export const stillLife = (exposure = 1): JobShader =>
  fragmentProgram(`
#define PI 3.14159265
#define STEPS 48
#define saturate(x) clamp(x, 0.0, 1.0)
const float FAR = 12.0;
const int LIGHT_COUNT = 3;

struct Ray { vec3 origin; vec3 direction; };
struct Hit { float range; int shape; };
struct Light { vec3 position; vec3 color; };
struct Material { vec3 albedo; float roughness; float metallic; };

const Light LIGHTS[LIGHT_COUNT] = Light[](
  Light(vec3(3.0, 4.0, 2.0), vec3(60.0, 54.0, 45.0)),
  Light(vec3(-4.0, 2.0, 1.0), vec3(8.0, 12.0, 20.0)),
  Light(vec3(0.0, 3.0, -4.0), vec3(14.0, 8.0, 8.0))
);

float hash(ivec2 cell) {
  uint bits = uint(cell.x) * 747796405u + uint(cell.y) * 2654435761u;
  bits = (bits ^ (bits >> 15)) * 1597334677u;
  return float(bits >> 8) / 16777216.0;
}

float noise(vec2 point) {
  ivec2 cell = ivec2(floor(point));
  vec2 share = smoothstep(0.0, 1.0, fract(point));
  float below = mix(hash(cell), hash(cell + ivec2(1, 0)), share.x);
  float above = mix(hash(cell + ivec2(0, 1)), hash(cell + 1), share.x);
  return mix(below, above, share.y);
}

float clouds(vec2 point) {
  float sum = 0.0;
  float weight = 0.5;
  for (int octave = 0; octave < 4; octave++) {
    sum += weight * noise(point);
    point = mat2(1.6, 1.2, -1.2, 1.6) * point;
    weight *= 0.5;
  }
  return sum;
}

mat2 turn(float angle) {
  float c = cos(angle), s = sin(angle);
  return mat2(c, s, -s, c);
}

float toBox(vec3 point, vec3 size) {
  vec3 beyond = abs(point) - size;
  return length(max(beyond, 0.0)) + min(max(beyond.x, max(beyond.y, beyond.z)), 0.0);
}

float toRing(vec3 point, float radius, float tube) {
  return length(vec2(length(point.xz) - radius, point.y)) - tube;
}

void keepNearer(inout Hit best, float range, int shape) {
  if (range < best.range) best = Hit(range, shape);
}

Hit nearest(vec3 point) {
  Hit best = Hit(point.y, 0);
  keepNearer(best, distance(point, vec3(0.0, 0.7, 0.0)) - 0.7, 1);
  keepNearer(best, toRing(point - vec3(1.4, 0.2, 0.8), 0.5, 0.2), 2);
  point -= vec3(-1.5, 0.5, 0.4);
  point.xz = turn(0.6) * point.xz;
  keepNearer(best, toBox(point, vec3(0.4)) - 0.1, 3);
  return best;
}

bool march(Ray ray, out Hit hit) {
  hit = Hit(0.0, -1);
  for (int i = 0; i < STEPS; i++) {
    Hit next = nearest(ray.origin + hit.range * ray.direction);
    hit = Hit(hit.range + next.range, next.shape);
    if (next.range < 0.002) break;
    if (hit.range > FAR) return false;
  }
  return true;
}

vec3 normalAt(vec3 point) {
  vec3 slope;
  for (int axis = 0; axis < 3; axis++) {
    vec3 nudge = vec3(0.0);
    nudge[axis] = 0.01;
    slope[axis] = nearest(point + nudge).range - nearest(point - nudge).range;
  }
  return normalize(slope);
}

float shadow(Ray ray, float limit) {
  float light = 1.0;
  float range = 0.05;
  while (range < limit && light > 0.01) {
    float clearance = nearest(ray.origin + range * ray.direction).range;
    light = min(light, 8.0 * clearance / range);
    range += max(clearance, 0.1);
  }
  return saturate(light);
}

Material materialOf(int shape, vec3 point) {
  switch (shape) {
    case 0:
      return Material(pow(textureLod(map, point.xz * 0.2, 0.0).rgb, vec3(2.2)), 0.8, 0.0);
    case 1:
      float veins = 0.5 + 0.5 * sin(8.0 * point.y + 5.0 * noise(point.xz * 3.0));
      return Material(mix(vec3(0.1, 0.2, 0.3), vec3(0.8), veins), 0.35, 0.0);
    case 2:
      return Material(vec3(1.0, 0.75, 0.3), 0.4, 1.0);
    default:
      return Material(vec3(0.6, 0.1, 0.1), 0.6, 0.0);
  }
}

float facets(float cosine, float roughness) {
  float spread = pow(roughness, 4.0);
  float divisor = cosine * cosine * (spread - 1.0) + 1.0;
  return spread / (PI * divisor * divisor);
}

float unmasked(float cosine, float roughness) {
  float k = 0.5 * roughness * roughness;
  return 0.5 / mix(cosine, 1.0, k);
}

vec3 fresnel(float cosine, vec3 headOn) {
  return mix(headOn, vec3(1.0), pow(1.0 - cosine, 5.0));
}

vec3 reflected(Material material, vec3 normal, vec3 toEye, vec3 toLight) {
  vec3 halfway = normalize(toEye + toLight);
  float lit = saturate(dot(normal, toLight));
  float seen = saturate(dot(normal, toEye));
  vec3 mirror = fresnel(saturate(dot(halfway, toEye)), mix(vec3(0.04), material.albedo, material.metallic));
  float gloss = facets(saturate(dot(normal, halfway)), material.roughness);
  gloss *= unmasked(lit, material.roughness) * unmasked(seen, material.roughness);
  vec3 diffuse = (1.0 - mirror) * (1.0 - material.metallic) * material.albedo / PI;
  return (diffuse + mirror * gloss) * lit;
}

vec3 sky(vec3 direction) {
  float height = abs(direction.y);
  vec3 clear = mix(vec3(0.7, 0.75, 0.8), vec3(0.15, 0.3, 0.7), sqrt(height));
  return mix(clear, vec3(0.9), smoothstep(0.4, 0.8, clouds(direction.xz / (height + 0.2))));
}

vec3 shade(Ray ray, Hit hit) {
  vec3 point = ray.origin + hit.range * ray.direction;
  vec3 normal = normalAt(point);
  Material material = materialOf(hit.shape, point);
  vec3 sum = material.albedo * (0.1 + 0.05 * normal.y);
  for (int i = 0; i < LIGHT_COUNT; i++) {
    float range = distance(LIGHTS[i].position, point);
    vec3 toLight = (LIGHTS[i].position - point) / range;
    if (dot(normal, toLight) <= 0.0) continue;
    vec3 arriving = LIGHTS[i].color * shadow(Ray(point, toLight), range) / (range * range);
    sum += arriving * reflected(material, normal, -ray.direction, toLight);
  }
  return sum;
}

Ray cameraRay(vec3 eye, vec3 target, vec2 screen) {
  vec3 forward = normalize(target - eye);
  vec3 right = normalize(cross(forward, vec3(0.0, 1.0, 0.0)));
  return Ray(eye, normalize(mat3(right, cross(right, forward), forward) * vec3(screen, 1.8)));
}

vec3 toDisplay(vec3 light) {
  vec3 mapped = 1.0 - exp(-light * ${exposure.toFixed(4)});
  vec3 curved = 1.055 * pow(mapped, vec3(1.0 / 2.4)) - 0.055;
  return mix(curved, 12.92 * mapped, lessThan(mapped, vec3(0.0031308)));
}

void main() {
  vec2 screen = 2.0 * vUv - 1.0;
  Ray ray = cameraRay(vec3(1.0, 1.8, 4.5), vec3(0.0, 0.5, 0.0), screen);
  vec3 light = sky(ray.direction);
  Hit hit;
  if (march(ray, hit)) {
    float haze = smoothstep(0.5 * FAR, FAR, hit.range);
    light = mix(shade(ray, hit), light, haze);
  }
  float vignette = 1.0 - 0.2 * dot(screen, screen);
  float grain = (hash(ivec2(gl_FragCoord.xy)) - 0.5) / 255.0;
  result = vec4(toDisplay(light * vignette) + grain, 1.0);
}`);
