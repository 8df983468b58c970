export = function loadBusboy(): unknown {
  return require("@fastify/busboy");
};
