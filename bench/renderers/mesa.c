// Renders one job (the word stream that mesa-stream.ts writes) with Mesa, without a display.
// Prints each frame's milliseconds as f32, then the last frame's RGBA8 and f32 depth, bottom row first.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { GLuint id; GLint matrix, tint, alphaCutoff, towardsLight, lightColor, ambient, normalMatrix; } Program;
typedef struct { GLuint id; GLenum type; } Texture;
typedef struct { GLuint vao; int mode, count, indexed; } Mesh;
typedef struct {
  int cull, frontFace, sourceFactor, destinationFactor, colorMask[4];
  int depthTest, depthWrite, depthCompare, clipDepth, programPointSize, viewport[4], scissor[4];
  float depthRange[2], offsetFactor, offsetUnits, lineWidth, pointSize;
} State;
typedef struct {
  float matrix[16], tint[4], alphaCutoff, towardsLight[3], lightColor[3], ambient[3], normalMatrix[9];
} Uniforms;
typedef struct { int program, mesh, texture; State state; Uniforms uniforms; } Draw;

static void fail(const char *why) { fprintf(stderr, "%s\n", why); exit(1); }
static int word(void) { int w; if (fread(&w, 4, 1, stdin) != 1) fail("job ends early"); return w; }
static void *blob(int *size) {
  int n = word();
  char *bytes = calloc(n + 1, 1);
  if (fread(bytes, 1, n, stdin) != (size_t)n) fail("job ends early");
  if (size) *size = n;
  return bytes;
}
static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}
static void toggle(GLenum what, int on) { if (on) glEnable(what); else glDisable(what); }

static void openContext(void) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  EGLint wanted[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE };
  if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) fail("no EGL display");
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
  if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) fail("no OpenGL context");
}

static GLuint target(int width, int height, int samples) {
  GLuint framebuffer, buffers[2];
  GLenum formats[] = { GL_RGBA8, GL_DEPTH_COMPONENT32F }, slots[] = { GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT };
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(2, buffers);
  for (int i = 0; i < 2; i++) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, formats[i], width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, slots[i], GL_RENDERBUFFER, buffers[i]);
  }
  return framebuffer;
}

static Program readProgram(void) {
  GLuint id = glCreateProgram();
  GLenum stages[] = { GL_VERTEX_SHADER, GL_FRAGMENT_SHADER };
  char log[2048];
  GLint ok;
  for (int i = 0; i < 2; i++) {
    const char *source = blob(NULL);
    GLuint shader = glCreateShader(stages[i]);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
    if (!ok) { glGetShaderInfoLog(shader, sizeof log, NULL, log); fail(log); }
    glAttachShader(id, shader);
  }
  glLinkProgram(id);
  glGetProgramiv(id, GL_LINK_STATUS, &ok);
  if (!ok) { glGetProgramInfoLog(id, sizeof log, NULL, log); fail(log); }
#define LOCATE(name) .name = glGetUniformLocation(id, #name)
  return (Program){ id, LOCATE(matrix), LOCATE(tint), LOCATE(alphaCutoff),
                    LOCATE(towardsLight), LOCATE(lightColor), LOCATE(ambient), LOCATE(normalMatrix) };
}

static Texture readTexture(void) {
  GLuint id;
  GLenum settings[] = { GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER, GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T };
  glGenTextures(1, &id);
  int type = word(), width = word(), height = word(), isCube = type == GL_TEXTURE_CUBE_MAP;
  glBindTexture(type, id);
  for (int i = 0; i < 4; i++) glTexParameteri(type, settings[i], word());
  char *texels = blob(NULL);
  for (int face = 0; face < (isCube ? 6 : 1); face++, texels += (size_t)width * height * 4) {
    GLenum image = isCube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : type;
    glTexImage2D(image, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  }
  glGenerateMipmap(type);
  return (Texture){ id, type };
}

static int readBuffer(GLenum slot) {
  int size;
  void *bytes = blob(&size);
  GLuint id;
  if (!size) return 0;
  glGenBuffers(1, &id);
  glBindBuffer(slot, id);
  glBufferData(slot, size, bytes, GL_STATIC_DRAW);
  return 1;
}

static Mesh readMesh(void) {
  Mesh mesh;
  int sizes[] = { 3, 4, 2, 3 };
  mesh.mode = word();
  mesh.count = word();
  glGenVertexArrays(1, &mesh.vao);
  glBindVertexArray(mesh.vao);
  for (int i = 0; i < 4; i++) {
    if (!readBuffer(GL_ARRAY_BUFFER)) continue;
    glVertexAttribPointer(i, sizes[i], GL_FLOAT, GL_FALSE, 0, 0);
    glEnableVertexAttribArray(i);
  }
  mesh.indexed = readBuffer(GL_ELEMENT_ARRAY_BUFFER);
  return mesh;
}

static void setState(const State *state, int width, int height) {
  const int *scissor = state->scissor, *viewport = state->viewport, *mask = state->colorMask;
  toggle(GL_CULL_FACE, state->cull);
  if (state->cull) glCullFace(state->cull);
  glFrontFace(state->frontFace);
  toggle(GL_BLEND, state->destinationFactor != GL_ZERO);
  glBlendFuncSeparate(state->sourceFactor, state->destinationFactor, GL_ONE, state->destinationFactor);
  glColorMask(mask[0], mask[1], mask[2], mask[3]);
  toggle(GL_DEPTH_TEST, state->depthTest);
  glDepthMask(state->depthWrite);
  glDepthFunc(state->depthCompare);
  glClipControl(GL_LOWER_LEFT, state->clipDepth);
  glDepthRange(state->depthRange[0], state->depthRange[1]);
  glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
  toggle(GL_SCISSOR_TEST, scissor[0] || scissor[1] || scissor[2] != width || scissor[3] != height);
  glScissor(scissor[0], scissor[1], scissor[2], scissor[3]);
  toggle(GL_POLYGON_OFFSET_FILL, state->offsetFactor || state->offsetUnits);
  glPolygonOffset(state->offsetFactor, state->offsetUnits);
  glLineWidth(state->lineWidth);
  toggle(GL_PROGRAM_POINT_SIZE, state->programPointSize);
  glPointSize(state->pointSize);
}

static void setUniforms(const Program *program, const Uniforms *uniforms) {
  glUniformMatrix4fv(program->matrix, 1, GL_FALSE, uniforms->matrix);
  glUniform4fv(program->tint, 1, uniforms->tint);
  if (program->alphaCutoff >= 0) glUniform1f(program->alphaCutoff, uniforms->alphaCutoff);
  if (program->towardsLight < 0) return;
  glUniform3fv(program->towardsLight, 1, uniforms->towardsLight);
  glUniform3fv(program->lightColor, 1, uniforms->lightColor);
  glUniform3fv(program->ambient, 1, uniforms->ambient);
  glUniformMatrix3fv(program->normalMatrix, 1, GL_FALSE, uniforms->normalMatrix);
}

#define READ_LIST(Type, name, read) \
  int name##Count = word(); \
  Type *name = malloc(name##Count * sizeof(Type)); \
  for (int i = 0; i < name##Count; i++) name[i] = read()

int main(void) {
  // Keep freed memory: page faults would otherwise slow llvmpipe up to fourfold on the geometry-heavy frames.
  mallopt(M_TRIM_THRESHOLD, 0x7fffffff);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  openContext();
  int width = word(), height = word(), samples = word(), frames = word(), drawBytes;
  float *clear = blob(NULL);
  READ_LIST(Program, programs, readProgram);
  READ_LIST(Texture, textures, readTexture);
  READ_LIST(Mesh, meshes, readMesh);
  Draw *draws = blob(&drawBytes);
  GLuint resolved = target(width, height, 1), drawn = samples > 1 ? target(width, height, samples) : resolved;
  // As in OpenGL ES.
  glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  glVertexAttrib4f(1, 1, 1, 1, 1);
  glClearColor(clear[0], clear[1], clear[2], clear[3]);
  glClearDepth(clear[4]);

  while (frames--) {
    double start = now();
    glBindFramebuffer(GL_FRAMEBUFFER, drawn);
    glDepthMask(GL_TRUE);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    Draw *last = NULL;
    for (Draw *d = draws; d < draws + drawBytes / sizeof(Draw); last = d++) {
      Mesh mesh = meshes[d->mesh];
      Program program = programs[d->program];
      if (!last || last->program != d->program) glUseProgram(program.id);
      if (!last || last->mesh != d->mesh) glBindVertexArray(mesh.vao);
      if (d->texture >= 0 && (!last || last->texture != d->texture))
        glBindTexture(textures[d->texture].type, textures[d->texture].id);
      if (!last || memcmp(&last->state, &d->state, sizeof(State))) setState(&d->state, width, height);
      setUniforms(&program, &d->uniforms);
      if (mesh.indexed) glDrawElements(mesh.mode, mesh.count, GL_UNSIGNED_INT, 0);
      else glDrawArrays(mesh.mode, 0, mesh.count);
    }
    glDisable(GL_SCISSOR_TEST);
    if (drawn != resolved) {
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
      GLbitfield buffers = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT;
      glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, buffers, GL_NEAREST);
    }
    glFinish();
    float elapsed = now() - start;
    fwrite(&elapsed, 4, 1, stdout);
  }

  void *pixels = malloc((size_t)width * height * 4);
  glBindFramebuffer(GL_FRAMEBUFFER, resolved);
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  fwrite(pixels, 4, (size_t)width * height, stdout);
  glReadPixels(0, 0, width, height, GL_DEPTH_COMPONENT, GL_FLOAT, pixels);
  fwrite(pixels, 4, (size_t)width * height, stdout);
  if (glGetError()) fail("OpenGL reported an error");
}
