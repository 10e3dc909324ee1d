// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var v=globalThis;function nn(n){if(!v.Bun)return;let{noFTL:r}=Object(v.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let o of n){let s=typeof o==\"function\",u=s?o.prototype:o&&Object.getPrototypeOf(o);for(s&&\n" +
  "r?.(o);u&&u!==Object.prototype;u=Object.getPrototypeOf(u)){let e=Object.values(Object.getOwnPropertyDescriptors(\n" +
  "u));for(let{value:c,get:f}of e)r?.(c??f)}}}var Hn=.05,an=1e3,Yn=6e4;function Vn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===\n" +
  "-1||Atomics.compareExchange(n,128+r,-2,o)===-2}function un(n,r,o){let s=o*131072>>2,u=(o+1)*\n" +
  "131072-77056,e=n[48]>=8,c=o*131072+16384,f=performance.now();do{let b=Atomics.add(n,s+1,1);\n" +
  "if(b>=n[s+0])return;let l=s+16+b*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(\n" +
  "l),c=n[l+11]+n[l+13]*144+7&-8;let E=performance.now();(E-f>.25||n[48]!==0)&&On(n,l,E-f),f=\n" +
  "E}while(c<=u&&(e||n[48]<8))}function On(n,r,o){let s=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+\n" +
  "10]>>11)+(n[r+15]>>7),u=n[48];o>.25*s?n[48]=Math.min(u+1+(s>>2),64):u>0&&(n[48]=u>>1)}function bn(n,r,o){\n" +
  "return o-r>32&&(r&7)===4&&performance.now()-n>.25*(r+2)}function En(n,r,o,s){for(let u=52;u>\n" +
  "0;u--){r=r+1===54?2:r+1;let e=n[128+r];if((e===-2||e===-1&&!s)&&Vn(n,r,o))return r}return 0}\n" +
  "function mn(n,r,o){let s=performance.now()+Hn;for(;performance.now()<s;)if(Atomics.load(n,\n" +
  "0)!==r)return!0;return Atomics.wait(n,0,r,o)!==\"timed-out\"}function ln(n){let r=0;for(let o=2;o<\n" +
  "54;o++)n[128+o]>0&&(n[192+r++]=1)}function V(n,r,o,s){let{id:u}=r;nn([V,mn,ln,En,un,On,...r.\n" +
  "hotCode??[]]);let e=64+o;if(Atomics.compareExchange(n,e,0,u)!==0)return;let c=performance.\n" +
  "now();function f(){return Atomics.exchange(n,192+o,0)!==0&&(c=performance.now()),o===0||performance.\n" +
  "now()-c<an}for(let b=53;;){let l=o===0&&n[56]!==0?Yn:an,E=Atomics.load(n,0),S=En(n,b,u,o>=\n" +
  "16);if(S!==0)ln(n),un(n,r,S),b=S,Atomics.store(n,128+S,-3),Atomics.add(n,32,1),Atomics.notify(\n" +
  "n,32),Atomics.exchange(n,16,0)!==0&&s();else if(!f()||!mn(n,E,l)){if(Atomics.store(n,e,-1),\n" +
  "Atomics.load(n,0)===E)return s();if(Atomics.compareExchange(n,e,-1,u)!==-1)return}}}var pn={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var Tn=256,Nn=2048,dn=4096,An=4;var B=4095,gn=4120,j=2;var X=4,Sn=5,Dn=20,Rn=40;var J=1e3;var jn=\"libc.so.6\";function In({runtime:n,arch:r,memory:o}){let s=pn[r],u=new Uint8Array(o),\n" +
  "e=globalThis,c=n!==\"bun\",f=c?\"u64\":\"ptr\",b=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",E=n===\"deno\"?e.Deno:e.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),S=[],L=m=>{let O=E.dlopen(jn,m);return S.push(O),n===\"node\"?O.functions:O.symbols},x={\n" +
  "lseek:{[b]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},onTwo:{[b]:[\"i32\",\"i32\",f,f,\"i32\"],[l]:\"i32\",name:\"\\\n" +
  "syscall\"},onFirst:{[b]:[\"i32\",f,\"i32\"],[l]:\"i32\",name:\"syscall\"}},_=L({syscall:{[b]:[\"i32\",\n" +
  "\"i32\",f,\"i32\",\"i32\",f],[l]:\"i32\"},__errno_location:{[b]:[],[l]:c?\"pointer\":\"ptr\"},...n===\"\\\n" +
  "deno\"&&x}),t=n===\"deno\"?_:{};function i(m){let{name:O=m,...N}=x[m];return t[m]??=L({[O]:N})[O]}\n" +
  "let a=_.syscall,g;try{let m={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"},O={arguments:[\"i3\\\n" +
  "2\"],return:\"i32\"};if(n===\"node\"){let{openat:N,getdents64:A,close:R}=L({openat:m,getdents64:m,\n" +
  "close:O});g={[s.openat]:N,[s.getdents64]:A,[s.close]:R}}}catch{}let T=_.__errno_location(),\n" +
  "p=new Int32Array(n===\"deno\"?E.UnsafePointerView.getArrayBuffer(T,4):c?E.toArrayBuffer(T,4,\n" +
  "!1):E.toArrayBuffer(T,0,4)),d=Number(n===\"deno\"?E.UnsafePointer.value(E.UnsafePointer.of(u)):\n" +
  "c?E.getRawPointer(u):E.ptr(u)),D=c?0n:0,U=m=>c?BigInt(d+m):d+m;function Un(m,O,N,A,R,h){let C=c?\n" +
  "BigInt(d+N):d+N,P=g?.[m];for(let Q=1;;Q++){let Z=P?P(O,C,A):a(m,O,C,A,R,h?U(h):D),w=p[0];if(Z>=\n" +
  "0)return Z;if(w!==X||Q===J)return-w}}return{abi:s,libraries:S,call:Un,plain(m,O){let N=g?.[m],\n" +
  "A=N?N(O):a(m,O,D,0,0,D),R=p[0];return A>=0?A:-R},seek(m,O,N){let A=i(\"lseek\")(m,O,N),R=p[0];\n" +
  "return BigInt(A)===-1n?BigInt(-R):BigInt(A)},callOnTwo(m,O,N,A,R){for(let h=1;;h++){let C=i(\n" +
  "\"onTwo\")(m,O,U(N),U(A),R),P=p[0];if(C>=0)return C;if(P!==X||h===J)return-P}},getcwd(m,O){let N=i(\n" +
  "\"onFirst\")(s.getcwd,U(m),O);return N>=0?N:-p[0]}}}var Qn=24,Pn=46,Zn=5462,wn=17;function Fn(n,r,o){let s=r[o+11],u=0,e=0;for(let c=r[o+10];c<\n" +
  "s;){let f=r[c+16>>2]&65535,b=n[c+19];if(f<Qn||(f&7)!==0||c+f>s||b===0)return!1;let l=b!==Pn?\n" +
  "1:n[c+19+(n[c+19+1]===Pn?2:1)],E=n[c+18];l===0?n[c+18]=15:((E>15||(Zn&1<<E)===0)&&(E=n[c+18]=\n" +
  "0),e|=1<<E,u++),c+=f}return r[o+12]=u,r[o+14]=e,!0}function Mn(n){let r=In(n),{abi:o,call:s}=r,\n" +
  "u=new Uint8Array(n.memory),e=new Int32Array(n.memory);function c(t,i){u[i]=0;let a=s(o.statx,\n" +
  "t,i,dn,B,i+8);return a===-j||a===0&&e[(i+8>>2)+4]===0}function f(t,i){let a=e[t+11],g=e[t+\n" +
  "12],T=Nn|Tn,p=performance.now(),d=0;for(let D=e[t+10];D<a;D+=e[D+16>>2]&65535)if(u[D+18]!==\n" +
  "15){if(d===192||bn(p,d,g)||s(o.statx,i,D+19,T,B,a+d*144)<0)break;d++}e[t+13]=d}function b(t,i){\n" +
  "let a=e[t+10],g=a+e[t+5],T=a,p;do p=s(o.getdents64,i,T,g-T,0,0),p>0&&(T+=p);while(p>0&&g-T>=\n" +
  "gn);return p===-j&&c(i,T)&&(p=0),e[t+11]=T,Fn(u,e,t)?(p===0&&(e[t+14]|=65536),(e[t+4]&2)!==\n" +
  "0&&f(t,i),p):(e[t+11]=a,-Sn)}function l(t){let i=e[t+10];e.set([e[t+3],0,0,0,An,0],i>>2);let a=r.\n" +
  "callOnTwo(o.openat2,e[t+1],e[t+2],i,24);return a===-Rn?-Dn:a}function E(t){let i=e[t+4],a=(i&\n" +
  "16)!==0?1024:0;return(e[t+14]&(65536|wn|a))!==65536?!1:(i&2)!==0?e[t+13]===e[t+12]:(i&4)===\n" +
  "0}function S(t){let i=(e[t+4]&32)===0?s(o.openat,e[t+1],e[t+2],e[t+3],0,0):l(t);if(i<0)return i;\n" +
  "if(e[t+8]=i,e[t+0]===1)return 0;let a=b(t,i);return a===0&&E(t)&&(e[t+8]=-1,r.plain(o.close,\n" +
  "i)),a}function L(t){let i=e[t+0],a=e[t+1],g=e[t+2],T=e[t+10];if(i===4)return e[t+13]=1,s(o.\n" +
  "statx,a,g,e[t+3],B,T);if(i===2){if((e[t+4]&1)===0)return b(t,a);let d=r.seek(a,new BigInt64Array(\n" +
  "n.memory,t+6<<2,1)[0],0);return d<0n?Number(d):b(t,a)}let p=i===5?s(o.read,a,T,e[t+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,a,g,T,e[t+5]);return e[t+11]=T+Math.max(p,0),p}function x(t){let i=e[t+\n" +
  "0],a=i===3||i===1?S(t):L(t);a<0&&(e[t+9]=-a)}let _=[x,S,b,E,Fn,s,r.plain];return{libc:r,run:x,\n" +
  "hotCode:_,id:r.plain(o.gettid,0)}}function ke({setup:n,index:r},o){V(new Int32Array(n.memory),Mn(n),r,o)}return ke})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var N=/[^\\x00-\\x7f]/;var F=globalThis;function U(n){if(!F.Bun)return;let{noFTL:r}=Object(F.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let e of n){let a=typeof e==\"function\",u=a?e.prototype:e&&Object.getPrototypeOf(e);for(a&&\n" +
  "r?.(e);u&&u!==Object.prototype;u=Object.getPrototypeOf(u)){let i=Object.values(Object.getOwnPropertyDescriptors(\n" +
  "u));for(let{value:m,get:p}of i)r?.(m??p)}}}var bn=.05,z=1e3,hn=6e4;function xn(n,r,e){return Atomics.compareExchange(n,128+r,-1,e)===\n" +
  "-1||Atomics.compareExchange(n,128+r,-2,e)===-2}function K(n,r,e){let a=e*131072>>2,u=(e+1)*\n" +
  "131072-77056,i=n[48]>=8,m=e*131072+16384,p=performance.now();do{let g=Atomics.add(n,a+1,1);\n" +
  "if(g>=n[a+0])return;let l=a+16+g*16;n[l+10]=n[l+11]=m,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(\n" +
  "l),m=n[l+11]+n[l+13]*144+7&-8;let b=performance.now();(b-p>.25||n[48]!==0)&&V(n,l,b-p),p=b}while(m<=\n" +
  "u&&(i||n[48]<8))}function V(n,r,e){let a=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11)+(n[r+\n" +
  "15]>>7),u=n[48];e>.25*a?n[48]=Math.min(u+1+(a>>2),64):u>0&&(n[48]=u>>1)}function q(n,r,e){\n" +
  "return e-r>32&&(r&7)===4&&performance.now()-n>.25*(r+2)}function j(n,r,e,a){for(let u=52;u>\n" +
  "0;u--){r=r+1===54?2:r+1;let i=n[128+r];if((i===-2||i===-1&&!a)&&xn(n,r,e))return r}return 0}\n" +
  "function Y(n,r,e){let a=performance.now()+bn;for(;performance.now()<a;)if(Atomics.load(n,0)!==\n" +
  "r)return!0;return Atomics.wait(n,0,r,e)!==\"timed-out\"}function H(n){let r=0;for(let e=2;e<\n" +
  "54;e++)n[128+e]>0&&(n[192+r++]=1)}function P(n,r,e,a){let{id:u}=r;U([P,Y,H,j,K,V,...r.hotCode??\n" +
  "[]]);let i=64+e;if(Atomics.compareExchange(n,i,0,u)!==0)return;let m=performance.now();function p(){\n" +
  "return Atomics.exchange(n,192+e,0)!==0&&(m=performance.now()),e===0||performance.now()-m<z}\n" +
  "for(let g=53;;){let l=e===0&&n[56]!==0?hn:z,b=Atomics.load(n,0),x=j(n,g,u,e>=16);if(x!==0)\n" +
  "H(n),K(n,r,x),g=x,Atomics.store(n,128+x,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.\n" +
  "exchange(n,16,0)!==0&&a();else if(!p()||!Y(n,b,l)){if(Atomics.store(n,i,-1),Atomics.load(n,\n" +
  "0)===b)return a();if(Atomics.compareExchange(n,i,-1,u)!==-1)return}}}var Sn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function Z(n){\n" +
  "return Sn.includes(n)}function _(n,{size:r,nlink:e}){return r!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "e===1)}function X(n,r,e){return _(r,e)&&e.size*(r===801189825?40:1)<=n}function J(n,r,e){return r!==void 0&&X(e,n,r)?\"whole\":Z(n)?\"batches\":\"singly\"}var Dn=4,En=5,On=20,Nn=49152/24|0;function Fn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var w={bigint:!0},\n" +
  "In={withFileTypes:!0,encoding:\"latin1\"};function nn({memory:n}){let{getBuiltinModule:r}=globalThis.\n" +
  "process,e=r(\"node:fs\"),{Buffer:a}=r(\"node:buffer\"),u=a.from(n),i=new Int32Array(n),m=new BigInt64Array(\n" +
  "n),p=NaN,g=0;function l(t,o){let c=o%1000000000n;m[t>>1]=o/1000000000n-(c<0n?1n:0n),i[t+2]=\n" +
  "Number(c)+(c<0n?1e9:0)}function b(t,o){m[t>>1]=o;let c=i[t],s=i[t+1];i[t]=c>>8&4095|s&-4096,\n" +
  "i[t+1]=c&255|c>>>12&1048320|s<<20}function x(t,o){i[t]=o.birthtimeNs===0n?2047:4095,i[t+4]=\n" +
  "Number(o.nlink),i[t+5]=Number(o.uid),i[t+6]=Number(o.gid),i[t+7]=Number(o.mode),m[(t>>1)+4]=\n" +
  "o.ino,m[(t>>1)+5]=o.size,m[(t>>1)+6]=o.blocks,l(t+16,o.atimeNs),l(t+20,o.birthtimeNs),l(t+\n" +
  "24,o.ctimeNs),l(t+28,o.mtimeNs),b(t+32,o.rdev),b(t+34,o.dev)}function en(t,o,c){let s=performance.\n" +
  "now(),f=0;try{for(;f<c.length&&f<192;f++){let{name:d}=c[f];if(q(s,f,c.length)||N.test(d))break;\n" +
  "x(i[t+11]+f*144>>2,e.lstatSync(o+d,w))}}catch{}i[t+13]=f}function tn(t,o){let c=e.opendirSync(\n" +
  "t,{encoding:\"latin1\",bufferSize:o}),s=[];try{for(let f;s.length<=Nn&&(f=c.readSync());)s.push(\n" +
  "f);return s}catch{return}finally{c.closeSync()}}function rn(t,o){let c=i[t+10]+49152,s=i[t+\n" +
  "10],f=65536;for(let d of o){let{name:h}=d,S=h.length+27&-8,O=Fn(d);if(s+S>c||d.constructor!==\n" +
  "e.Dirent&&N.test(h))return!1;i[s+16>>2]=S|O<<16;for(let T=0;T<h.length;T++)u[s+19+T]=h.charCodeAt(\n" +
  "T);u[s+19+h.length]=0,f|=1<<O,s+=S}return i[t+11]=s,i[t+12]=o.length,i[t+14]=f,!0}function on(t,o,c){\n" +
  "let s,f;try{if((c&64)===0){if(f=c&8?e.statSync(o):e.lstatSync(o),!f.isDirectory()){i[t+9]=\n" +
  "On;return}f.dev!==p&&([g,p]=[e.statfsSync(o).type,f.dev])}let d=f?J(g,f,2*49152):\"whole\";d===\n" +
  "\"whole\"?s=e.readdirSync(o,In):_(g,f)||(s=tn(o,d===\"batches\"?256:1))}catch(d){let{errno:h=0,\n" +
  "syscall:S}=d;(S===\"scandir\"||S===\"opendir\"||f===void 0&&(c&64)===0)&&h!==-Dn&&(i[t+9]=-h)}\n" +
  "s===void 0||!rn(t,s)||c&2&&typeof o==\"string\"&&en(t,`${o}/`,s)}function sn(t,o,c){try{let s=(c&\n" +
  "8?e.statSync:e.lstatSync)(o,w);x(i[t+11]>>2,s),i[t+13]=1}catch(s){i[t+9]=-(s.errno??-En)}}\n" +
  "function cn(t){let o=i[t+2],c=u.indexOf(0,o),s=u.toString(\"utf8\",o,c),f=s.includes(\"\\uFFFD\")?\n" +
  "a.from(u.subarray(o,c)):s;(i[t+0]===3?on:sn)(t,f,i[t+4])}return{run:cn,id:Number(e.readlinkSync(\n" +
  "\"/proc/thread-self\").split(\"/\").pop())}}function fe({setup:n,index:r},e){P(new Int32Array(n.memory),nn(n),r,e)}return fe})()\n";
