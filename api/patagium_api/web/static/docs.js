// Starts the OpenAPI viewer.

SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#viewer",
  deepLinking: true,
  defaultModelsExpandDepth: 0,
  tryItOutEnabled: true,
  // The default sends the document's address to an outside validator.
  validatorUrl: null,
});
